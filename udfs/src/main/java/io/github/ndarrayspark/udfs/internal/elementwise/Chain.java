package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.SupportQueryContext;
import org.apache.spark.sql.catalyst.trees.Origin;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DoubleType;
import scala.runtime.BoxedUnit;

/**
 * Inputs that are walked side by side, with their nested {@link Elementwise} nodes fused: a list of
 * operands to evaluate once a row, and for each input one formula over the operands' elements.
 */
public final class Chain {
  private final List<Expression> operands = new ArrayList<>();
  private final List<ArrayLayout> layouts = new ArrayList<>();
  private final List<Expression> formulas = new ArrayList<>();
  private final Broadcast broadcast;
  private final int rank;

  Chain(
      Broadcast.Caller caller,
      List<Expression> inputs,
      UnaryOperator<Expression> conversion,
      Predicate<Expression> isComputed) {
    List<int[]> operandsOfInput = new ArrayList<>();
    for (Expression input : inputs) {
      Set<Integer> arrays = new TreeSet<>();
      formulas.add(conversion.apply(fuse(input, isComputed, arrays)));
      if (!arrays.isEmpty()) {
        operandsOfInput.add(arrays.stream().mapToInt(Integer::intValue).toArray());
      }
    }
    broadcast = new Broadcast(caller, operandsOfInput.toArray(int[][]::new));
    rank = layouts.stream().mapToInt(ArrayLayout::rank).max().orElse(0);
  }

  /** Fuses inputs for {@link #map}. {@code conversion} is put on top of each one's elements. */
  public static Chain interpreted(
      Broadcast.Caller caller, List<Expression> inputs, UnaryOperator<Expression> conversion) {
    return new Chain(caller, inputs, conversion, expression -> false);
  }

  private Expression fuse(Expression node, Predicate<Expression> isComputed, Set<Integer> arrays) {
    if (node instanceof Elementwise step && !isComputed.test(step)) {
      List<Expression> elements =
          step.arguments().stream().map(child -> fuse(child, isComputed, arrays)).toList();
      return Rewrites.rewriteUp(
          step.formula(),
          part -> part instanceof BoundReference child ? elements.get(child.ordinal()) : part);
    }
    int index = 0;
    while (index < operands.size() && !operands.get(index).semanticEquals(node)) {
      index++;
    }
    ArrayLayout layout = ArrayLayout.of(node.dataType());
    if (index == operands.size()) {
      operands.add(node);
      layouts.add(layout);
    }
    if (layout.rank() > 0) {
      arrays.add(index);
    }
    return new BoundReference(index, layout.element(), true);
  }

  /** Equal for two chains that compute the same from their operands, and fail in the same words. */
  Object work() {
    List<Origin> places = new ArrayList<>();
    for (Expression formula : formulas) {
      formula.foreach(
          node -> {
            boolean safe =
                node.dataType() instanceof DoubleType
                    && (node instanceof Add
                        || node instanceof Subtract
                        || node instanceof Multiply);
            if (node instanceof SupportQueryContext && !safe) {
              places.add(node.origin());
            }
            return BoxedUnit.UNIT;
          });
    }
    // Spark holds the literals 0.0 and -0.0 equal, but prints them apart.
    return List.of(
        formulas,
        formulas.toString(),
        places,
        operands.stream().map(Expression::dataType).toList());
  }

  List<Expression> operands() {
    return operands;
  }

  ArrayLayout layout(int operand) {
    return layouts.get(operand);
  }

  List<Expression> formulas() {
    return formulas;
  }

  Broadcast broadcast() {
    return broadcast;
  }

  int rank() {
    return rank;
  }

  /**
   * The interpreted twin of {@link ElementLoop#map}: calls {@code body} with one element of each
   * input, in row-major order, and returns its results in the loop's shape. Returns null, having
   * called nothing, if an array is NULL.
   */
  public Object map(InternalRow row, Function<Object[], Object> body) {
    Object[] values = operands.stream().map(operand -> operand.eval(row)).toArray();
    int[][] shapes = new int[values.length][];
    for (int i = 0; i < values.length; i++) {
      if (layout(i).rank() > 0 && values[i] == null) {
        return null;
      }
    }
    for (int i = 0; i < values.length; i++) {
      if (layout(i).rank() > 0) {
        shapes[i] = broadcast.shapeOf((ArrayData) values[i], layout(i).rank());
      }
    }
    int[] shape = rank == 0 ? new int[0] : broadcast.shape(shapes);
    return shape == null ? null : map(values, shape, 0, body);
  }

  private Object map(Object[] values, int[] shape, int axis, Function<Object[], Object> body) {
    if (axis == rank) {
      InternalRow elements = new GenericInternalRow(values);
      return body.apply(formulas.stream().map(formula -> formula.eval(elements)).toArray());
    }
    Object[] results = new Object[shape[axis]];
    for (int i = 0; i < results.length; i++) {
      Object[] items = values.clone();
      for (int operand = 0; operand < items.length; operand++) {
        if (layout(operand).rank() >= rank - axis) {
          ArrayData array = (ArrayData) values[operand];
          int index = array.numElements() == 1 ? 0 : i;
          if (axis < rank - 1) {
            items[operand] = array.getArray(index);
          } else {
            items[operand] =
                array.isNullAt(index) ? null : array.get(index, layout(operand).element());
          }
        }
      }
      results[i] = map(items, shape, axis + 1, body);
    }
    return new GenericArrayData(results);
  }
}
