package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Shape;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.select.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.expressions.ElementAt;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Slice;

/** Lowers the ways to take a constant position, or a constant range, of an array. */
final class ConstantSubscripts {
  private ConstantSubscripts() {}

  /** What an expression takes of its first child, if it is one of those ways. */
  static Optional<Stretch> of(Expression use) {
    if (use instanceof GetArrayItem item) {
      return index(constant(item.ordinal()), item.failOnError());
    } else if (use instanceof ElementAt item && item.defaultValueOutOfBound().isEmpty()) {
      return index(constant(item.right()) - 1, item.failOnError());
    } else if (use instanceof Slice slice) {
      int from = constant(slice.start()) - 1;
      int length = constant(slice.length());
      return from < 0 || length < 0
          ? Optional.empty()
          : Optional.of(new Stretch(from, from + length, false, false, Dialect.SPARK));
    } else if (use instanceof Call call) {
      return call.prettyName().equals("rowAt") && call.arguments().size() == 2
          ? index(constant(call.arguments().get(1)), false)
          : Stretch.of(call).filter(ConstantSubscripts::isNarrow);
    }
    return Optional.empty();
  }

  /** How far an expression moves its first child's elements to the right, if by a constant. */
  static OptionalInt distance(Expression use) {
    if (!(use instanceof Call call)) {
      return OptionalInt.empty();
    }
    return switch (call.prettyName()) {
      case "rowPrev" -> OptionalInt.of(1);
      case "rowNext" -> OptionalInt.of(-1);
      case "rowMove" ->
          call.arguments().get(1) instanceof Literal literal
                  && literal.value() instanceof Integer steps
              ? OptionalInt.of(Math.max(-Short.MAX_VALUE, steps))
              : OptionalInt.empty();
      default -> OptionalInt.empty();
    };
  }

  static LevelNodes moved(Graph graph, LevelNodes array, int distance) {
    List<RowValue> levels = new ArrayList<>();
    for (int level = 0; level < array.width(); level++) {
      levels.add(
          level < distance
              ? graph.missing(array.isFloating())
              : array.element(graph, level - distance));
    }
    return new LevelNodes(levels, array.size(), array.isFloating(), false);
  }

  static RowValue item(Graph graph, LevelNodes array, Stretch stretch) {
    RowValue item = array.element(graph, stretch.from());
    if (stretch.isStrict()) {
      RowValue isShort = graph.not(array.reaches(graph, stretch.from()));
      item = graph.choose(isShort, graph.doubt(array.isFloating()), item);
    }
    return normalized(graph, item, stretch);
  }

  static LevelNodes range(Graph graph, LevelNodes array, Stretch stretch) {
    RowValue zero = graph.constant(0L);
    RowValue to = graph.constant((long) stretch.to());
    int stop = pads(stretch) ? stretch.to() : Math.min(stretch.to(), array.width());
    List<RowValue> levels = new ArrayList<>();
    for (int level = stretch.from(); level < stop; level++) {
      RowValue item = pads(stretch) ? array.element(graph, level) : array.level(graph, level);
      levels.add(normalized(graph, item, stretch));
    }
    RowValue isCut = pads(stretch) ? graph.isPresent(array.size()) : graph.less(to, array.size());
    RowValue size = graph.choose(isCut, to, array.size());
    if (stretch.from() > 0) {
      size = graph.subtract(size, graph.constant((long) stretch.from()));
      size = graph.choose(graph.less(size, zero), zero, size);
    }
    return new LevelNodes(levels, size, array.isFloating(), pads(stretch) || array.isPadded());
  }

  private static RowValue normalized(Graph graph, RowValue item, Stretch stretch) {
    return stretch.dialect().finiteOnly() && item.isFloating()
        ? graph.strict(Conversions.NULL_UNLESS_FINITE, item.traits.nullable(true), item)
        : item;
  }

  private static boolean pads(Stretch stretch) {
    return stretch.dialect().slices() == Dialect.Slices.PADDED && stretch.to() != Stretch.END;
  }

  private static boolean isNarrow(Stretch stretch) {
    return !pads(stretch) || stretch.to() - stretch.from() <= Shape.MOST_LEVELS;
  }

  private static Optional<Stretch> index(int position, boolean isStrict) {
    return position < 0
        ? Optional.empty()
        : Optional.of(new Stretch(position, position + 1, true, isStrict, Dialect.SPARK));
  }

  /** Negative for anything but a small constant. */
  private static int constant(Expression value) {
    return value instanceof Literal literal
            && literal.value() instanceof Integer number
            && number <= Short.MAX_VALUE
        ? Math.max(-1, number)
        : -1;
  }
}
