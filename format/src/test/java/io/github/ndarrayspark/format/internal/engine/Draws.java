package io.github.ndarrayspark.format.internal.engine;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.Filters.Comparison;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random schemas, rows and conditions that favour edges. A row is its values, boxed. */
final class Draws {
  static final List<Field> ATTRIBUTES =
      List.of(
          Field.of("v", DType.FLOAT64), Field.of("n", DType.INT32), Field.of("s", DType.STRING));
  private static final List<Object> REALS =
      Arrays.asList(null, Double.NaN, -0.0, 0.0, 1.5, -2.0, 7.25, 100.0, Double.POSITIVE_INFINITY);
  private static final List<Object> WHOLES =
      Arrays.asList(null, 0, 1, -3, 9, Integer.MAX_VALUE, Integer.MIN_VALUE);
  private static final List<Object> STRINGS =
      Arrays.asList(
          "", "a", "a\0", "ab", "b", "x".repeat(70) + "1", "x".repeat(70) + "2", "x".repeat(61));

  record Condition(Filter filter, Predicate<List<Object>> test) {}

  final Random random;
  final ArraySchema schema;

  /** For each column, the values that it takes. */
  private final List<List<Object>> pools = new ArrayList<>();

  Draws(Random random, boolean mayKeepDuplicates) {
    this.random = random;
    int rank = mayKeepDuplicates && random.nextInt(6) == 0 ? 0 : 1 + random.nextInt(3);
    List<Dimension> dimensions =
        IntStream.range(0, rank).mapToObj(axis -> dimension("d" + axis)).toList();
    List<Object> strings = new ArrayList<>(STRINGS);
    strings.add(null);
    pools.addAll(List.of(REALS, WHOLES, strings));
    this.schema =
        new ArraySchema(
            dimensions,
            ATTRIBUTES,
            rank > 0 ? List.of() : pick(List.of(List.of(), List.of("s"), List.of("n", "v"))),
            pick(List.of(CellOrder.values())),
            mayKeepDuplicates && random.nextInt(5) == 0,
            capacity());
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** The same dimensions under another tiling. */
  ArraySchema retiled() {
    return new ArraySchema(
        schema.dimensions().stream()
            .map(
                axis ->
                    axis instanceof Dimension.Integral whole
                        ? new Dimension.Integral(
                            whole.field(), whole.first(), whole.last(), extent())
                        : axis)
            .toList(),
        ATTRIBUTES,
        List.of(),
        pick(List.of(CellOrder.values())),
        false,
        capacity());
  }

  /** Rows with distinct coordinates: a whole box, or a scattering. */
  List<List<Object>> rows() {
    List<List<Object>> points = List.of(List.of());
    for (List<Object> pool : pools.subList(0, schema.rank())) {
      int from = random.nextBoolean() ? 0 : random.nextInt(pool.size());
      List<Object> part =
          pool.subList(
              from,
              random.nextBoolean() ? pool.size() : from + 1 + random.nextInt(pool.size() - from));
      points =
          points.stream()
              .flatMap(
                  point ->
                      part.stream()
                          .map(value -> Stream.concat(point.stream(), Stream.of(value)).toList()))
              .toList();
    }
    double share = pick(List.of(1.0, 1.0, 0.5, 0.1));
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> point : schema.rank() == 0 ? Collections.nCopies(30, List.of()) : points) {
      if (rows.isEmpty() || random.nextDouble() < share) {
        rows.add(withNewAttributes(point));
      }
    }
    Collections.shuffle(rows, random);
    return rows;
  }

  List<Object> withNewAttributes(List<Object> row) {
    List<Object> fresh = new ArrayList<>(row.subList(0, schema.rank()));
    pools.subList(schema.rank(), pools.size()).forEach(pool -> fresh.add(pick(pool)));
    return fresh;
  }

  /** A condition on the first so many columns. */
  Condition condition(int columns, int depth) {
    int kind = random.nextInt(depth == 0 ? 5 : 8);
    int column = random.nextInt(columns);
    Object value = pick(pools.get(column).stream().filter(Objects::nonNull).toList());
    if (kind == 0) {
      return new Condition(Filter.Constant.ALL, row -> true);
    } else if (kind == 1) {
      boolean wantsNull = random.nextBoolean();
      return new Condition(
          new Filter.NullTest(column, wantsNull), row -> (row.get(column) == null) == wantsNull);
    } else if (kind == 2) {
      boolean in = random.nextBoolean();
      List<Object> values =
          List.of(value, pick(pools.get(column).stream().filter(Objects::nonNull).toList()));
      return new Condition(
          in ? Filters.in(schema, column, values) : Filters.notIn(schema, column, values),
          row ->
              row.get(column) != null
                  && values.stream().anyMatch(other -> compare(row.get(column), other) == 0) == in);
    } else if (kind < 5) {
      Comparison how = pick(List.of(Comparison.values()));
      return new Condition(
          Filters.compare(schema, column, how, value),
          row -> row.get(column) != null && holds(how, compare(row.get(column), value)));
    }
    Condition left = condition(columns, depth - 1);
    Condition right = condition(columns, depth - 1);
    List<Filter> both = List.of(left.filter, right.filter);
    return kind == 5
        ? new Condition(Filters.or(both), left.test.or(right.test))
        : new Condition(Filters.and(both), left.test.and(right.test));
  }

  static int compare(Object left, Object right) {
    if (left instanceof Double real) {
      return Double.compare(real + 0.0, (Double) right + 0.0);
    }
    return left instanceof String text
        ? text.compareTo((String) right)
        : Long.compare(((Number) left).longValue(), ((Number) right).longValue());
  }

  private static boolean holds(Comparison how, int order) {
    return switch (how) {
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      case AT_LEAST -> order >= 0;
    };
  }

  private int capacity() {
    return pick(List.of(3, 8, 20, 1000));
  }

  private long extent() {
    return pick(List.of(2L, 3L, 4L, 100L, Long.MAX_VALUE));
  }

  private Dimension dimension(String name) {
    long min = Long.MIN_VALUE;
    long max = Long.MAX_VALUE;
    switch (random.nextInt(8)) {
      case 0 -> {
        pools.add(List.of(min, min + 1, -1L, 0L, max - 1, max));
        return new Dimension.Integral(Field.of(name, DType.INT64), min, max, extent());
      }
      case 1 -> {
        pools.add(List.of(-8.0, -4.0, -1e-300, 0.0, 3.5, Math.nextDown(8.0)));
        double edge = pick(List.of(8.0, Double.MAX_VALUE));
        return new Dimension.Real(
            Field.of(name, DType.FLOAT64), -edge, edge, pick(List.of(0.1, 4.0, 1e308)));
      }
      case 2 -> {
        pools.add(STRINGS);
        return new Dimension.Text(Field.of(name, DType.STRING), extent());
      }
      case 3 -> {
        List<Object> labels = List.of(60.0, 30.5, 0.0, -30.5, -60.0);
        pools.add(labels);
        return new Dimension.Labelled(
            Field.of(name, DType.FLOAT64), Vectors.of(DType.FLOAT64, labels), extent());
      }
      case 4, 5 -> {
        pools.add(List.of(-3, -2, -1, 0, 1, 2));
        return new Dimension.Integral(
            Field.of(name, DType.INT32), pick(List.of(-3, Integer.MIN_VALUE)), 2, extent());
      }
      default -> {
        pools.add(List.of(10L, 11L, 12L, 13L, 14L, 15L));
        return new Dimension.Integral(Field.of(name, DType.INT64), 10, 15, extent());
      }
    }
  }
}
