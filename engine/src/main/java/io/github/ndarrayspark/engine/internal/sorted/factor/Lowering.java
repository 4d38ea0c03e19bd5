package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.Shape;
import io.github.ndarrayspark.engine.internal.sorted.factor.RowValue.Traits;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.fold.Reduction;
import io.github.ndarrayspark.udfs.internal.select.Stretch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.ArrayMax;
import org.apache.spark.sql.catalyst.expressions.ArrayMin;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;

/**
 * Turns expressions over columns of known shapes into nodes: an array becomes one node a level, and
 * a reduction a chain of them. Nothing is left that loops within a row.
 */
final class Lowering {
  private final Graph graph = new Graph();
  private final Scalars scalars = new Scalars(graph);
  private final Folds folds = new Folds(graph);
  private final Map<Expression, LevelNodes> ladders = new HashMap<>();
  private final IntFunction<Shape> shapes;

  /** Takes the shape of each column that bound references name. */
  Lowering(IntFunction<Shape> shapes) {
    this.shapes = shapes;
  }

  /** Whether an expression can be lowered if its children can, those that are literals apart. */
  static boolean knows(Expression node) {
    if (!fits(node)) {
      return false;
    } else if (node instanceof Literal literal && literal.value() instanceof ArrayData items) {
      return items.numElements() <= Shape.MOST_LEVELS;
    } else if (node instanceof Literal || node instanceof BoundReference || isOfScalars(node)) {
      return true;
    } else if (!Scala.list(node.children()).stream().allMatch(Lowering::fits)) {
      return false;
    } else if (node instanceof Elementwise step) {
      return step.formula()
          .find(part -> !Scalars.knows(part) && !(part instanceof Literal))
          .isEmpty();
    } else if (node instanceof Reduction reduction) {
      return Folds.knows(reduction.fold());
    } else if (node instanceof Cast cast) {
      Graph trial = new Graph();
      DataType from = elementOf(cast.child());
      RowValue value = trial.missing(Scalars.isFloating(from));
      return new Scalars(trial).cast(value, from, elementOf(cast)) != null;
    }
    return ConstantSubscripts.of(node).isPresent()
        || ConstantSubscripts.distance(node).isPresent()
        || fillsWithScalar(node)
        || (node instanceof CreateArray && node.children().size() <= Shape.MOST_LEVELS)
        || node instanceof If
        || node instanceof Coalesce
        || node instanceof Size
        || node instanceof IsNull
        || node instanceof IsNotNull
        || node instanceof ArrayMin
        || node instanceof ArrayMax;
  }

  /** Whether it is a function of scalars, and perhaps of literals of any type. */
  static boolean isOfScalars(Expression node) {
    return Scalars.knows(node) && !(node instanceof Reduction);
  }

  /** Whether it is a scalar or a flat array that lanes can hold. */
  static boolean fits(Expression node) {
    return Series.loads(Schemas.toType(node.dataType()));
  }

  static boolean isArray(Expression node) {
    return node.dataType() instanceof ArrayType;
  }

  /** The nodes of a result: a scalar's own, or an array's elements and then its size. */
  List<RowValue> result(Expression node) {
    if (!isArray(node)) {
      return List.of(scalar(node));
    }
    LevelNodes array = array(node);
    return Stream.concat(array.elements(graph).stream(), Stream.of(array.size())).toList();
  }

  private RowValue scalar(Expression node) {
    if (node instanceof BoundReference column) {
      return graph.load(column.ordinal(), 0, Traits.of(Schemas.toType(node.dataType()), true));
    } else if (node instanceof Reduction reduction) {
      return reduce(reduction, Integer.MAX_VALUE);
    } else if (isOfScalars(node)) {
      return scalars.lower(node, this::scalar);
    }
    LevelNodes array = array(node.children().head());
    Optional<Stretch> index = ConstantSubscripts.of(node);
    if (index.isPresent()) {
      return ConstantSubscripts.item(graph, array, index.get());
    } else if (node instanceof Size size) {
      RowValue ofNull = size.legacySizeOfNull() ? graph.constant(-1L) : graph.missing(false);
      return graph.coalesce(array.size(), ofNull);
    } else if (node instanceof ArrayMin || node instanceof ArrayMax) {
      return graph.extreme(orNull(array.elements(graph), array), node instanceof ArrayMin);
    } else if (node instanceof IsNull) {
      return graph.not(graph.isPresent(array.size()));
    }
    return graph.isPresent(array.size());
  }

  private LevelNodes array(Expression node) {
    LevelNodes known = ladders.get(node);
    if (known == null) {
      known = lowerArray(node);
      ladders.put(node, known);
    }
    return known;
  }

  private LevelNodes lowerArray(Expression node) {
    List<Expression> children = Scala.list(node.children());
    DataType element = elementOf(node);
    if (node instanceof BoundReference column) {
      return load(column.ordinal(), Schemas.toType(element));
    } else if (node instanceof Literal literal) {
      return literal((ArrayData) literal.value(), element);
    } else if (node instanceof CreateArray) {
      return full(children.stream().map(this::scalar).toList(), element);
    } else if (node instanceof Elementwise step) {
      return map(children, element, operands -> formula(step.formula(), operands));
    } else if (node instanceof Cast cast) {
      DataType from = elementOf(cast.child());
      return map(children, element, operands -> scalars.cast(operands.get(0), from, element));
    } else if (node instanceof Reduction running) {
      LevelNodes inputs = map(running.loops().get(0), element, operands -> operands.get(0));
      return ladder(inputs.width(), level -> reduce(running, level + 1), inputs.size(), element);
    } else if (node instanceof If) {
      return choose(scalar(children.get(0)), array(children.get(1)), array(children.get(2)));
    } else if (node instanceof Coalesce) {
      return children.stream()
          .map(this::array)
          .reduce((first, next) -> choose(graph.isPresent(first.size()), first, next))
          .orElseThrow();
    } else if (fillsWithScalar(node)) {
      return map(children, element, operands -> graph.coalesce(operands.get(0), operands.get(1)));
    } else if (ConstantSubscripts.distance(node).isPresent()) {
      return ConstantSubscripts.moved(
          graph, array(children.get(0)), ConstantSubscripts.distance(node).getAsInt());
    }
    return ConstantSubscripts.range(
        graph, array(children.get(0)), ConstantSubscripts.of(node).orElseThrow());
  }

  private LevelNodes load(int column, DType element) {
    Shape shape = shapes.apply(column);
    Traits traits = Traits.of(element, !shape.isFull());
    return new LevelNodes(
        IntStream.range(0, shape.width()).mapToObj(at -> graph.load(column, at, traits)).toList(),
        shape.isFull()
            ? graph.constant((long) shape.width())
            : graph.load(column, Series.SIZES, Traits.of(DType.INT32, true)),
        element.isFloating(),
        true);
  }

  private LevelNodes literal(ArrayData items, DataType element) {
    if (items == null) {
      return new LevelNodes(List.of(), graph.missing(false), Scalars.isFloating(element), true);
    }
    return full(
        IntStream.range(0, items.numElements())
            .mapToObj(
                i -> scalars.literal(items.isNullAt(i) ? null : items.get(i, element), element))
            .toList(),
        element);
  }

  private LevelNodes full(List<RowValue> levels, DataType element) {
    RowValue size = graph.constant((long) levels.size());
    return new LevelNodes(levels, size, Scalars.isFloating(element), true);
  }

  /** Walks arrays of one size and scalars side by side. At least one operand is an array. */
  private LevelNodes map(
      List<Expression> operands, DataType element, Function<List<RowValue>, RowValue> body) {
    List<IntFunction<RowValue>> sources = new ArrayList<>();
    RowValue size = null;
    int width = 0;
    for (Expression operand : operands) {
      if (isArray(operand)) {
        LevelNodes array = array(operand);
        sources.add(level -> array.level(graph, level));
        size = size == null ? array.size() : LevelNodes.commonSize(graph, size, array.size());
        width = Math.max(width, array.width());
      } else {
        RowValue value = scalar(operand);
        sources.add(level -> value);
      }
    }
    return ladder(
        width,
        level -> body.apply(sources.stream().map(source -> source.apply(level)).toList()),
        size,
        element);
  }

  private static LevelNodes ladder(
      int width, IntFunction<RowValue> level, RowValue size, DataType element) {
    List<RowValue> levels = IntStream.range(0, width).mapToObj(level).toList();
    return new LevelNodes(levels, size, Scalars.isFloating(element), false);
  }

  private LevelNodes choose(RowValue condition, LevelNodes yes, LevelNodes no) {
    return new LevelNodes(
        IntStream.range(0, Math.max(yes.width(), no.width()))
            .mapToObj(at -> graph.choose(condition, yes.level(graph, at), no.level(graph, at)))
            .toList(),
        graph.choose(condition, yes.size(), no.size()),
        yes.isFloating(),
        yes.isPadded() && no.isPadded());
  }

  private RowValue formula(Expression node, List<RowValue> operands) {
    return node instanceof BoundReference operand
        ? operands.get(operand.ordinal())
        : scalars.lower(node, child -> formula(child, operands));
  }

  /** Folds at most so many levels of each input. */
  private RowValue reduce(Reduction reduction, int most) {
    List<List<RowValue>> sides = List.of(new ArrayList<>(), new ArrayList<>());
    RowValue isFilled = graph.constant(1L);
    for (List<Expression> loop : reduction.loops()) {
      for (int side = 0; side < loop.size(); side++) {
        int chosen = side;
        DataType element = elementOf(loop.get(side));
        List<RowValue> elements;
        if (loop.stream().anyMatch(Lowering::isArray)) {
          LevelNodes array = map(loop, element, operands -> operands.get(chosen));
          boolean isPadded = loop.size() == 1 && array(loop.get(0)).isPadded();
          array = new LevelNodes(array.levels(), array.size(), array.isFloating(), isPadded);
          elements = orNull(array.elements(graph), array);
          isFilled = array.reaches(graph, 0);
        } else {
          elements = List.of(scalar(loop.get(side)));
        }
        Expression conversion = reduction.converted(new BoundReference(0, element, true));
        elements.stream()
            .limit(most)
            .forEach(each -> sides.get(chosen).add(formula(conversion, List.of(each))));
      }
    }
    List<RowValue> partners = sides.get(1).isEmpty() ? null : sides.get(1);
    return folds.fold(reduction.fold(), sides.get(0), partners, isFilled);
  }

  /** Stands one NULL in for no elements, which folds pass over. */
  private List<RowValue> orNull(List<RowValue> elements, LevelNodes array) {
    return elements.isEmpty() ? List.of(graph.missing(array.isFloating())) : elements;
  }

  private static boolean fillsWithScalar(Expression node) {
    return node instanceof Call call
        && call.prettyName().equals("nullFill")
        && !isArray(call.arguments().get(1));
  }

  private static DataType elementOf(Expression node) {
    return node.dataType() instanceof ArrayType array ? array.elementType() : node.dataType();
  }
}
