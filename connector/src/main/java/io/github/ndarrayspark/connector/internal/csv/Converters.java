package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Turns cells into Spark's internal values. A converter throws IllegalArgumentException or
 * ArithmeticException for a cell that is not of its type; it never returns null.
 */
final class Converters {
  private final CsvOptions options;
  private final TimeParser times;

  Converters(CsvOptions options) {
    this.options = options;
    this.times = new TimeParser(options);
  }

  static boolean isTime(DataType type) {
    return type.equals(DataTypes.DateType)
        || type.equals(DataTypes.TimestampType)
        || type.equals(DataTypes.TimestampNTZType);
  }

  Function<String, Object> of(CsvColumn column) {
    Spelling spelling = column.spelling();
    return column.isNanos()
        ? text -> required(times.parse(text.strip(), spelling.dayFirst())).nanos()
        : of(column.cellType(), spelling);
  }

  private Function<String, Object> of(DataType type, Spelling spelling) {
    if (type instanceof StringType) {
      return UTF8String::fromString;
    } else if (type instanceof ArrayType array) {
      Function<Object, Object> elements = element(array, spelling);
      String delimiter = options.arrayDelimiter();
      return text ->
          elements.apply(required(ArrayText.parse(text.strip(), delimiter, spelling.numbers())));
    } else if (type instanceof NumericType) {
      Function<String, Object> number = number(type);
      return text -> number.apply(required(spelling.numbers().canonical(text.strip())));
    } else if (isTime(type)) {
      return text -> time(type, required(times.parse(text.strip(), spelling.dayFirst())));
    } else if (type.equals(DataTypes.BooleanType)) {
      return text ->
          Boolean.valueOf(required(Examiner.isBoolean(text.strip()) ? text.strip() : null));
    }
    throw SourceErrors.unsupported(
        "a CSV column", "the type " + type.sql(), "Read it as STRING and cast it.");
  }

  /** A converter for what {@link ArrayText} gives. */
  private Function<Object, Object> element(DataType type, Spelling spelling) {
    if (type instanceof ArrayType array) {
      boolean skipsWords = MissingWords.applyTo(array);
      Function<Object, Object> inner = element(array.elementType(), spelling);
      return parsed ->
          new GenericArrayData(
              required(parsed instanceof List<?> list ? list : null).stream()
                  .map(
                      each ->
                          each == null || (skipsWords && ArrayText.isMissing(each))
                              ? null
                              : inner.apply(each))
                  .toArray());
    }
    Function<String, Object> scalar = of(type, spelling);
    return parsed ->
        scalar.apply(required(parsed instanceof ArrayText.Item item ? item.text() : null));
  }

  private static Function<String, Object> number(DataType type) {
    if (type instanceof DecimalType decimal) {
      return text -> {
        Decimal value = Decimal.apply(bounded(text));
        return required(value.changePrecision(decimal.precision(), decimal.scale()) ? value : null);
      };
    }
    return switch (type.typeName()) {
      case "double" -> text -> finite(Double.valueOf(text), text);
      case "float" -> text -> finite(Float.valueOf(text), text);
      case "byte" -> text -> bounded(text).byteValueExact();
      case "short" -> text -> bounded(text).shortValueExact();
      case "integer" -> text -> Math.toIntExact(whole(text));
      default -> Converters::whole;
    };
  }

  private static long whole(String number) {
    return Numbers.isWhole(number) ? Long.parseLong(number) : bounded(number).longValueExact();
  }

  /** Rescaling 1e999999999 would take all memory. */
  private static BigDecimal bounded(String number) {
    BigDecimal value = new BigDecimal(number);
    return required(Math.abs((long) value.scale()) < 1000 ? value : null);
  }

  private static Number finite(Number value, String text) {
    return required(
        Double.isInfinite(value.doubleValue()) && !text.endsWith("Infinity") ? null : value);
  }

  private Object time(DataType type, TimeParser.Moment moment) {
    LocalDateTime local = moment.local();
    if (type.equals(DataTypes.DateType)) {
      return required(
          local.toLocalTime().equals(LocalTime.MIDNIGHT)
              ? (Integer) (int) moment.date().toEpochDay()
              : null);
    } else if (type.equals(DataTypes.TimestampNTZType)) {
      return DateTimeUtils.localDateTimeToMicros(required(moment.zone() == null ? local : null));
    }
    return DateTimeUtils.instantToMicros(
        local.atZone(moment.zone() == null ? options.zone() : moment.zone()).toInstant());
  }

  private static <T> T required(T value) {
    if (value == null) {
      throw new IllegalArgumentException("The cell is not of the column's type");
    }
    return value;
  }
}
