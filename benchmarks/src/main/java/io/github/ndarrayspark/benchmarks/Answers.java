package io.github.ndarrayspark.benchmarks;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** Compares the answers of two contestants. */
public final class Answers {
  private Answers() {}

  /** Floats may differ by the given share of their size, since sums depend on their order. */
  public static boolean same(Object left, Object right, double tolerance) {
    List<?> leftItems = items(left);
    List<?> rightItems = items(right);
    if (leftItems != null && rightItems != null) {
      return leftItems.size() == rightItems.size()
          && IntStream.range(0, leftItems.size())
              .allMatch(i -> same(leftItems.get(i), rightItems.get(i), tolerance));
    }
    if (left instanceof Number a && right instanceof Number b) {
      if (!isFloat(a) && !isFloat(b)) {
        return new BigDecimal(a.toString()).compareTo(new BigDecimal(b.toString())) == 0;
      }
      double x = a.doubleValue();
      double y = b.doubleValue();
      return Double.compare(x, y) == 0
          || Math.abs(x - y) <= tolerance * Math.min(Math.abs(x), Math.abs(y));
    }
    return Objects.equals(left, right);
  }

  public static String show(Object answer) {
    List<?> items = items(answer);
    return items == null
        ? String.valueOf(answer)
        : items.stream().limit(20).map(Answers::show).toList().toString();
  }

  private static boolean isFloat(Number number) {
    return number instanceof Double || number instanceof Float;
  }

  private static List<?> items(Object value) {
    if (value instanceof Row row) {
      return IntStream.range(0, row.size()).mapToObj(row::get).toList();
    } else if (value instanceof scala.collection.Seq<?> seq) {
      return IntStream.range(0, seq.length()).mapToObj(i -> (Object) seq.apply(i)).toList();
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList();
    }
    return value instanceof List<?> list ? list : null;
  }
}
