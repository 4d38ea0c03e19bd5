package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.IntervalUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.unsafe.types.CalendarInterval;
import org.apache.spark.unsafe.types.UTF8String;

/** Reads the bounds and extents of one dimension, as options spell them. */
record Coordinates(Field field) {
  private static final long MICROS_PER_DAY = 86_400_000_000L;

  /** A bound of a discrete axis. One past the type's greatest value is a valid upper bound. */
  BigInteger wholeBound(String text) {
    String value = text;
    for (String keyword : List.of("DATE", "TIMESTAMP_NTZ", "TIMESTAMP_LTZ", "TIMESTAMP")) {
      value = OptionText.after(keyword, value);
    }
    value = OptionText.unquote(value);
    if (field.type().isInteger()) {
      return whole(value, "bound");
    }
    boolean isDate = field.type().equals(DType.DATE);
    if (text.matches("-?\\d+")) {
      return whole(text, "bound").multiply(BigInteger.valueOf(isDate ? 1 : 1000));
    }
    UTF8String utf8 = UTF8String.fromString(value);
    scala.Option<Object> parsed;
    if (isDate) {
      parsed = DateTimeUtils.stringToDate(utf8);
    } else {
      parsed =
          DateTimeUtils.stringToTimestamp(
              utf8, field.type().equals(DType.TIMESTAMP) ? sessionZone() : ZoneOffset.UTC);
    }
    if (parsed.isEmpty()) {
      throw invalid("bound", text, "a " + field.type() + " such as '2024-01-31'");
    }
    return BigInteger.valueOf(((Number) parsed.get()).longValue());
  }

  /** The extent of a discrete axis. That of a DATE or a TIMESTAMP may be an interval. */
  long wholeExtent(String text) {
    boolean isDate = field.type().equals(DType.DATE);
    if ((isDate || isTimestamp(field.type())) && !text.matches("[-+]?[\\d.]+")) {
      return micros(text) / (isDate ? MICROS_PER_DAY : 1);
    }
    return count(text);
  }

  /** An extent that counts positions. */
  long count(String text) {
    BigInteger extent = whole(text, "tile extent");
    if (extent.bitLength() >= Long.SIZE) {
      throw invalid("tile extent", text, "a number that fits 64 bits");
    }
    return extent.longValue();
  }

  double real(String text, String role) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw invalid(role, text, "a number");
    }
  }

  /** Spells a stored coordinate so that {@link #wholeBound} reads it back. */
  String show(BigInteger value) {
    if (field.type().equals(DType.DATE)) {
      return LocalDate.ofEpochDay(value.longValue()).toString();
    }
    if (isTimestamp(field.type()) && value.bitLength() < Long.SIZE) {
      String instant = DateTimeUtils.microsToInstant(value.longValue()).toString();
      return field.type().equals(DType.TIMESTAMP) ? instant : instant.replace("Z", "");
    }
    return value.toString();
  }

  private static boolean isTimestamp(DType type) {
    return type.kind() == DType.Kind.TIMESTAMP || type.kind() == DType.Kind.TIMESTAMP_NTZ;
  }

  private static ZoneId sessionZone() {
    return DateTimeUtils.getZoneId(SQLConf.get().sessionLocalTimeZone());
  }

  private BigInteger whole(String text, String role) {
    try {
      BigDecimal number = new BigDecimal(text.replaceFirst("[lL]$", ""));
      if (Math.abs((long) number.scale()) < 40) {
        return number.toBigIntegerExact();
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw invalid(role, text, "a whole number");
    }
    throw invalid(role, text, "a whole number that fits 64 bits");
  }

  private long micros(String text) {
    String expected = "an interval of days, hours, minutes or seconds, such as INTERVAL 7 DAYS";
    try {
      CalendarInterval interval =
          IntervalUtils.stringToInterval(UTF8String.fromString(text.replace("'", " ")));
      if (interval.months == 0) {
        return Math.addExact(
            Math.multiplyExact(interval.days, MICROS_PER_DAY), interval.microseconds);
      }
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw invalid("tile extent", text, expected);
    }
    throw invalid("tile extent", text, expected);
  }

  private ArrayException invalid(String role, String text, String expected) {
    return new ArrayException(
        ArrayException.Code.INVALID_SCHEMA,
        "Dimension `%s` has the %s %s. Give %s.".formatted(field.name(), role, text, expected));
  }
}
