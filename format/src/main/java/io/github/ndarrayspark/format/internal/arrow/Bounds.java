package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Turns Java values into tests of one column, without losing anything to the column's type. */
public final class Bounds {
  private static final BigDecimal BEYOND_LONGS = BigDecimal.TEN.pow(20);

  private final ArraySchema schema;
  private final int column;
  private final Field field;

  public Bounds(ArraySchema schema, String name) {
    this.schema = schema;
    this.column = schema.column(name);
    this.field = schema.field(column);
  }

  /** Whole units of so many decimal places of a second since 1970, as far as a long reaches. */
  public static long ticks(Instant time, int places) {
    return seconds(time)
        .movePointRight(places)
        .setScale(0, RoundingMode.FLOOR)
        .min(BigDecimal.valueOf(Long.MAX_VALUE))
        .max(BigDecimal.valueOf(Long.MIN_VALUE))
        .longValueExact();
  }

  public Filter atLeast(Object value) {
    return compare(Filters.Comparison.AT_LEAST, value);
  }

  public Filter below(Object value) {
    return compare(Filters.Comparison.LESS, value);
  }

  public Filter atMost(Object value) {
    return compare(Filters.Comparison.AT_MOST, value);
  }

  private Filter compare(Filters.Comparison how, Object value) {
    return switch (field.type().kind()) {
      case STRING -> Filters.compare(schema, column, how, as(String.class, value));
      case FLOAT32, FLOAT64 -> floating(how, as(Number.class, value).doubleValue());
      case INT8, INT16, INT32, INT64 -> whole(how, exact(as(Number.class, value)));
      case DATE -> whole(how, BigDecimal.valueOf(as(LocalDate.class, value).toEpochDay()));
      case TIMESTAMP -> whole(how, seconds(as(Instant.class, value)).movePointRight(6));
      case TIMESTAMP_NTZ ->
          whole(
              how,
              seconds(as(LocalDateTime.class, value).toInstant(ZoneOffset.UTC)).movePointRight(6));
      default ->
          throw invalid(
              "Cannot bound `%s`, which is %s. Bound an integer, float, string, date or timestamp column."
                  .formatted(field.name(), field.type()));
    };
  }

  /** Rounds to the side on which the same floats pass. */
  private Filter floating(Filters.Comparison how, double value) {
    if (field.type().physical() == Physical.DOUBLE) {
      return Filters.compare(schema, column, how, value);
    }
    float edge = (float) value;
    if (how == Filters.Comparison.AT_MOST) {
      return Filters.compare(schema, column, how, edge > value ? Math.nextDown(edge) : edge);
    }
    return Filters.compare(schema, column, how, edge < value ? Math.nextUp(edge) : edge);
  }

  private Filter whole(Filters.Comparison how, BigDecimal value) {
    RoundingMode side =
        how == Filters.Comparison.AT_MOST ? RoundingMode.FLOOR : RoundingMode.CEILING;
    BigInteger edge = value.setScale(0, side).toBigInteger();
    int bits = field.type().physical() == Physical.INT ? Integer.SIZE : Long.SIZE;
    if (edge.bitLength() < bits) {
      return Filters.compare(schema, column, how, edge.longValue());
    }
    boolean allPass = (edge.signum() < 0) == (how == Filters.Comparison.AT_LEAST);
    return allPass
        ? Filters.compare(schema, column, Filters.Comparison.AT_LEAST, -1L << (bits - 1))
        : Filter.Constant.NONE;
  }

  private static BigDecimal exact(Number number) {
    if (number instanceof Double || number instanceof Float) {
      double value = number.doubleValue();
      return Double.isFinite(value)
          ? new BigDecimal(value)
          : value < 0 ? BEYOND_LONGS.negate() : BEYOND_LONGS;
    }
    return new BigDecimal(number.toString());
  }

  private static BigDecimal seconds(Instant time) {
    return BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9));
  }

  private <T> T as(Class<T> type, Object value) {
    if (!type.isInstance(value) || (value instanceof Number n && Double.isNaN(n.doubleValue()))) {
      throw invalid(
          "Cannot bound `%s`, which is %s, by %s. Give a %s."
              .formatted(field.name(), field.type(), value, type.getName()));
    }
    return type.cast(value);
  }

  private static ArrayException invalid(String message) {
    return new ArrayException(ArrayException.Code.INVALID_ARGUMENT, message);
  }
}
