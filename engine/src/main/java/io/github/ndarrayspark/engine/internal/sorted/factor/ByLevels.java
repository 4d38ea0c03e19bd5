package io.github.ndarrayspark.engine.internal.sorted.factor;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.engine.internal.sorted.column.Shape;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/** Computes expressions that {@link Lowering} knows, with a program for each mix of shapes. */
final class ByLevels {
  private static final int MOST_PROGRAMS = 8;

  private final List<Expression> expressions;
  private final List<DType> types;
  private final Map<Integer, DataType> inputs = new TreeMap<>();
  private final Cache<List<Shape>, Compiled> programs =
      Caffeine.newBuilder().maximumSize(MOST_PROGRAMS).executor(Runnable::run).build();

  /** A program's result that is one level of an expression, or its sizes. */
  private record Place(int expression, int level) {}

  private record Compiled(Program program, List<Place> places, List<Integer> widths) {}

  ByLevels(List<Expression> expressions) {
    this.expressions = expressions;
    this.types = expressions.stream().map(each -> Schemas.toType(each.dataType())).toList();
    expressions.forEach(expression -> ByRows.findInputs(expression, inputs));
  }

  /** The results, or null if some array is too long or some row is in doubt. */
  List<Series> apply(List<Series> columns, int rows, Arena arena) {
    List<Shape> shapes = inputs.keySet().stream().map(at -> columns.get(at).shape()).toList();
    if (!shapes.stream().allMatch(Shape::isNarrow)) {
      return null;
    }
    Compiled compiled = programs.get(shapes, key -> compile(columns));

    Lane[] items = new Lane[types.size()];
    Lane[] sizes = new Lane[types.size()];
    for (int i = 0; i < items.length; i++) {
      DType element = types.get(i).element();
      boolean isFloating = (element == null ? types.get(i) : element).isFloating();
      items[i] = arena.lane(isFloating, rows * compiled.widths.get(i));
      sizes[i] = element == null ? null : arena.lane(false, rows);
    }
    Program.Sink sink =
        (result, values, from, count) -> {
          Place place = compiled.places.get(result);
          if (place.level == Series.SIZES) {
            sizes[place.expression].put(values, count, from);
          } else {
            items[place.expression].put(values, count, place.level * rows + from);
          }
        };
    if (!compiled.program.run(columns, rows, sink)) {
      return null;
    }
    return IntStream.range(0, items.length)
        .mapToObj(
            i ->
                sizes[i] == null
                    ? SeriesFactory.of(types.get(i), items[i], rows)
                    : SeriesFactory.ofLevels(
                        types.get(i), rows, compiled.widths.get(i), items[i], sizes[i]))
        .toList();
  }

  private Compiled compile(List<Series> columns) {
    Lowering lowering = new Lowering(at -> columns.get(at).shape());
    List<RowValue> results = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    List<Integer> widths = new ArrayList<>();
    for (int i = 0; i < expressions.size(); i++) {
      List<RowValue> nodes = lowering.result(expressions.get(i));
      int width = nodes.size() - (Lowering.isArray(expressions.get(i)) ? 1 : 0);
      for (int level = 0; level < nodes.size(); level++) {
        places.add(new Place(i, level < width ? level : Series.SIZES));
      }
      results.addAll(nodes);
      widths.add(width);
    }
    return new Compiled(new Program(results), places, widths);
  }
}
