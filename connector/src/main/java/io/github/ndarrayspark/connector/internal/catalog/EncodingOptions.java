package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Compatibility;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Precision;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The options that say how attributes are stored. They live in the attributes' metadata. */
final class EncodingOptions {
  private static final String ENCODINGS = "encodings";
  private static final String FORMAT_1 = "format1";
  private static final int MOST_BITS = 52;

  static final List<String> KEYS =
      List.of(
          Precision.Kind.ABSOLUTE_ERROR.option(), Precision.Kind.MANTISSA_BITS.option(), ENCODINGS);

  private EncodingOptions() {}

  /** The schema with one of the options set, or for a null value unset. */
  static ArraySchema apply(ArraySchema schema, String key, String value) {
    String given = value == null || value.strip().equalsIgnoreCase("null") ? "" : value.strip();
    if (key.equals(ENCODINGS)) {
      if (!List.of("", "all", FORMAT_1).contains(given.toLowerCase(Locale.ROOT))) {
        throw Settings.invalid(key, value, "'all' or 'format1'");
      }
      return Compatibility.keepingToFormat1(schema, given.equalsIgnoreCase(FORMAT_1));
    }
    Precision.Kind kind = Precision.Kind.valueOf(key.toUpperCase(Locale.ROOT));
    return Precision.declare(schema, kind, amounts(schema, kind, given));
  }

  /** The options that are set, as they could be given. */
  static Map<String, String> of(ArraySchema schema) {
    Map<String, String> options = new TreeMap<>();
    for (Field field : schema.attributes()) {
      Precision.of(field)
          .ifPresent(
              precision ->
                  options.merge(
                      precision.kind().option(),
                      OptionText.quoteName(field.name())
                          + " "
                          + BigDecimal.valueOf(precision.amount())
                              .stripTrailingZeros()
                              .toPlainString(),
                      (earlier, next) -> earlier + ", " + next));
    }
    if (Compatibility.isFormat1(schema)) {
      options.put(ENCODINGS, FORMAT_1);
    }
    return options;
  }

  /** Reads {@code 't 0.01, u 0.1'}, or one number for every attribute of floats. */
  private static Map<Integer, Double> amounts(
      ArraySchema schema, Precision.Kind kind, String text) {
    Map<Integer, Double> amounts = new HashMap<>();
    if (text.matches("[-+.0-9][^\\s,]*")) {
      double amount = amount(kind, text, text);
      IntStream.range(schema.rank(), schema.columnCount())
          .filter(column -> Precision.suits(schema.field(column).type()))
          .forEach(column -> amounts.put(column, amount));
      if (amounts.isEmpty()) {
        throw Settings.invalid(
            kind.option(), text, "it only to an array with an attribute of floats");
      }
      return amounts;
    }
    for (String item : OptionText.items(text)) {
      int end = OptionText.endOfName(item);
      double amount = amount(kind, item.substring(end).strip(), text);
      if (amounts.put(schema.column(OptionText.unquoteName(item.substring(0, end))), amount)
          != null) {
        throw Settings.invalid(kind.option(), text, "each attribute once");
      }
    }
    return amounts;
  }

  private static double amount(Precision.Kind kind, String number, String whole) {
    double amount =
        number.matches("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(number)
            : Double.NaN;
    if (kind == Precision.Kind.ABSOLUTE_ERROR
        && !(amount >= Double.MIN_NORMAL && Double.isFinite(amount))) {
      throw Settings.invalid(
          kind.option(),
          whole,
          "a positive number, or attributes with one each, as in 't 0.01, u 0.1'");
    }
    if (kind == Precision.Kind.MANTISSA_BITS
        && !(amount >= 1 && amount <= MOST_BITS && amount == Math.rint(amount))) {
      throw Settings.invalid(
          kind.option(),
          whole,
          "a whole number from 1 to 52, or attributes with one each, as in 't 14, u 8'");
    }
    return amount;
  }
}
