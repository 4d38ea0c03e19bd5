package io.github.ndarrayspark.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** What a query gave: a schema and rows, or else an error. */
record GridOutcome(StructType schema, List<Row> rows, Throwable error) {
  private static final Pattern CONDITION = Pattern.compile("^\\[([A-Z_.]+)]");
  private static final double TOLERANCE = 1e-8;

  static GridOutcome of(Supplier<Dataset<Row>> query) {
    try {
      Dataset<Row> result = query.get();
      return new GridOutcome(result.schema(), new ArrayList<>(result.collectAsList()), null);
    } catch (Exception | AssertionError | LinkageError e) {
      return new GridOutcome(null, null, e);
    }
  }

  /** The innermost error condition, or the error itself where it has none. */
  String condition() {
    String condition = String.valueOf(error);
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      Matcher named = CONDITION.matcher(String.valueOf(cause.getMessage()));
      if (named.find()) {
        condition = named.group(1);
      }
    }
    return condition;
  }

  /** The first difference from what Spark's rows gave. A stored result has its own nullability. */
  Optional<String> difference(GridOutcome expected, boolean stored) {
    if (error != null || expected.error != null) {
      return condition().equals(expected.condition())
          ? Optional.empty()
          : Optional.of("expected " + expected.ending() + " but got " + ending());
    }
    if (stored
        ? !schema.catalogString().equals(expected.schema.catalogString())
        : !schema.equals(expected.schema)) {
      return Optional.of("expected the schema " + expected.schema + " but got " + schema);
    }
    Comparator<Row> order = order();
    rows.sort(order);
    expected.rows.sort(order);
    String sizes = "expected %d rows and got %d".formatted(expected.rows.size(), rows.size());
    for (int i = 0; i < Math.max(rows.size(), expected.rows.size()); i++) {
      Row ours = i < rows.size() ? rows.get(i) : null;
      Row theirs = i < expected.rows.size() ? expected.rows.get(i) : null;
      if (ours == null || theirs == null || !same(ours, theirs)) {
        return Optional.of(
            "%s; sorted row %d should be %s but is %s".formatted(sizes, i, theirs, ours));
      }
    }
    return Optional.empty();
  }

  private String ending() {
    if (error == null) {
      return rows.size() + " rows";
    }
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return "%s (%s at %s)"
        .formatted(
            condition().lines().findFirst().orElse(""),
            root.toString().lines().findFirst().orElse(""),
            List.of(root.getStackTrace()).stream().limit(4).toList());
  }

  /** By the exact columns, and then by the first digits of the others. */
  private Comparator<Row> order() {
    Comparator<Row> order = Comparator.comparingInt(Row::size);
    for (boolean exact : List.of(true, false)) {
      for (int column :
          IntStream.range(0, schema.size()).filter(i -> isExact(i) == exact).toArray()) {
        order =
            order.thenComparing(
                row ->
                    String.valueOf(
                        !exact && row.get(column) instanceof Double x
                            ? (Object) (Math.rint(x * 1234.567) + 0.0)
                            : plain(row.get(column))));
      }
    }
    return order;
  }

  private boolean same(Row left, Row right) {
    return IntStream.range(0, schema.size())
        .allMatch(
            i ->
                Objects.equals(plain(left.get(i)), plain(right.get(i)))
                    || (!isExact(i)
                        && left.get(i) instanceof Double x
                        && right.get(i) instanceof Double y
                        && Math.abs(x - y)
                            <= TOLERANCE * (1 + Math.min(Math.abs(x), Math.abs(y)))));
  }

  private boolean isExact(int column) {
    return !schema.fieldNames()[column].startsWith(GridQuery.INEXACT);
  }

  /** Which zero is the least of 0.0 and -0.0 depends on the order of rows. */
  private static Object plain(Object value) {
    if (value instanceof scala.collection.Seq<?> items) {
      return IntStream.range(0, items.length()).mapToObj(i -> plain(items.apply(i))).toList();
    } else if (value instanceof Float x) {
      return x + 0f;
    }
    return value instanceof Double x ? (Object) (x + 0.0) : value;
  }
}
