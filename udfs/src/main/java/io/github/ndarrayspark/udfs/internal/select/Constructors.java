package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.FiniteView;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Builds arrays from scalars, and higher ranks from lower ones. Arguments must be resolved. */
public final class Constructors {
  private static final String BRACKETS = "nd_array";

  /** A lift that the user did not write stays out of column names, as an implicit cast does. */
  private static final String IMPLICIT = "lift";

  /** For cells that only pass whole arrays on, whatever their type. */
  private static final ArrayLayout SUB_ARRAYS =
      ArrayLayout.of(DataTypes.createArrayType(DataTypes.NullType), 1);

  private Constructors() {}

  /** {@code ARRAY[...]}, resolved at once. */
  public static Expression array(List<Expression> items, Dialect dialect) {
    Arguments arguments = new Arguments(BRACKETS, items, dialect);
    boolean numbers = true;
    for (int i = 0; i < items.size(); i++) {
      ArrayLayout item = arguments.layout(i);
      SizeLimits.checkRank(item.rank() + 1);
      numbers &= item.isNumeric() || item.isUntyped();
    }
    if (dialect.constructor() == Dialect.Constructor.AS_SPARK) {
      return likeSpark(arguments);
    }
    return numbers ? stack(arguments, DataTypes.DoubleType) : stack(arguments);
  }

  private static Expression likeSpark(Arguments items) {
    List<DataType> types = items.all().stream().map(Expression::dataType).toList();
    DataType item =
        Types.wider(types)
            .orElseThrow(
                () ->
                    ErrorClass.TYPE_MISMATCH.atAnalysis(
                        "The items of ARRAY[...] have no common type: %s. Cast them to one.",
                        types.stream()
                            .map(DataType::sql)
                            .distinct()
                            .collect(Collectors.joining(", "))));
    boolean holdsNull = false;
    for (int i = 0; i < items.count(); i++) {
      items.set(i, Types.cast(items.get(i), item));
      // A column's nullability may still change, under an outer join for one.
      holdsNull |= items.get(i).nullable() || !items.get(i).foldable();
    }
    return items.call(
        DataTypes.createArrayType(item, holdsNull),
        new Stack(ArrayLayout.of(item, 1), items.dialect()));
  }

  /** Stacks equal-shaped arguments in their common type. */
  static Expression stack(Arguments items) {
    return stack(items, items.commonElement(IntStream.range(0, items.count()).toArray()));
  }

  private static Expression stack(Arguments items, DataType element) {
    int rank = items.count() == 0 ? 0 : items.layout(0).rank();
    for (int i = 0; i < items.count(); i++) {
      if (items.layout(i).rank() != rank) {
        throw ErrorClass.RANK_MISMATCH.atAnalysis(
            "The items of %s must have one rank, but item 1 has rank %d and item %d has rank %d.",
            items.name(), rank, i + 1, items.layout(i).rank());
      }
      items.castElements(i, element);
    }
    ArrayLayout result = ArrayLayout.of(element, SizeLimits.checkRank(rank + 1));
    return items.call(result.type(), new Stack(result, items.dialect()));
  }

  /** Adds leading axes of length 1 until the array has this rank. NULL stays NULL. */
  public static Expression lift(Expression array, int rank) {
    return lift(IMPLICIT, array, rank);
  }

  static Expression lift(String name, Expression array, int rank) {
    ArrayLayout input = ArrayLayout.of(array.dataType());
    if (rank < input.rank()) {
      throw ErrorClass.RANK_MISMATCH.atAnalysis(
          "An array of rank %d cannot become one of rank %d. Index, flatten or reshape it.",
          input.rank(), rank);
    }
    if (rank == input.rank()) {
      return array;
    }
    ArrayLayout result = input.withRank(SizeLimits.checkRank(rank));
    return new Call(name, result.type(), new Lift(input, rank), List.of(array));
  }

  private record Stack(ArrayLayout result, Dialect dialect) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return result.rank() == 1;
    }

    @Override
    public boolean nullable() {
      return result.rank() > 1;
    }

    @Override
    public void apply(Frame frame) {
      Items items = frame.cells(0, result.rank() == 1 ? result : SUB_ARRAYS);
      for (int i = 0; i < frame.count(); i++) {
        frame.addTo(items, i);
      }
      if (result.rank() == 1) {
        frame.returnObject(items.normalize(dialect).toArray());
        return;
      }
      int[] first = Shapes.of(frame.getArray(0), result.rank() - 1);
      for (int i = 1; i < frame.count(); i++) {
        int[] shape = Shapes.of(frame.getArray(i), result.rank() - 1);
        if (!Arrays.equals(first, shape)) {
          throw ErrorClass.SHAPE_MISMATCH.atRuntime(
              "Cannot stack arrays of shapes %s and %s. Make them equal, or use array(...), which"
                  + " allows ragged arrays.",
              Shapes.describe(first), Shapes.describe(shape));
        }
      }
      frame.returnObject(FiniteView.of(items.toArray(), result, dialect));
    }

    @Override
    public String sql(String name, List<String> arguments) {
      return name.equals(BRACKETS)
          ? "ARRAY[" + String.join(", ", arguments) + "]"
          : Kernel.super.sql(name, arguments);
    }
  }

  private record Lift(ArrayLayout input, int rank) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData array = frame.addTo(frame.cells(0, SUB_ARRAYS), 0).toArray();
      for (int axis = input.rank() + 1; axis < rank; axis++) {
        array = new GenericArrayData(new Object[] {array});
      }
      frame.returnObject(array);
    }

    @Override
    public String sql(String name, List<String> arguments) {
      return name.equals(IMPLICIT)
          ? arguments.get(0)
          : name + "(" + arguments.get(0) + ", " + rank + ")";
    }
  }
}
