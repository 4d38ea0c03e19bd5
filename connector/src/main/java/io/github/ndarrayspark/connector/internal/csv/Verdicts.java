package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.connector.internal.csv.Evidence.Example;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/** Chooses each column's type and spelling from the evidence, or says why it cannot. */
final class Verdicts {
  private static final String AS_TEXT = "column_types = '`%s` STRING' keeps the column as text.";

  private final CsvOptions options;
  private final boolean semicolons;
  private final boolean somePoint;
  private final boolean someComma;
  private final boolean someGrouped;

  /** Weighs a file's columns together, since it writes all its numbers in one way. */
  Verdicts(CsvOptions options, String separator, List<Evidence> all) {
    this.options = options;
    this.semicolons = separator.equals(";");
    this.somePoint =
        all.stream()
            .anyMatch(
                each -> each.allows(Reading.PLAIN_NUMBER) && !each.allows(Reading.COMMA_NUMBER));
    this.someGrouped =
        all.stream().anyMatch(each -> each.groupedFraction && each.allows(Reading.POINT_NUMBER));
    this.someComma =
        all.stream()
            .anyMatch(
                each ->
                    each.allows(Reading.COMMA_NUMBER)
                        && !each.allows(Reading.POINT_NUMBER)
                        && (semicolons || !each.allows(Reading.NUMBER_ARRAY)));
  }

  /** Whether a column cannot be read until its cells have been seen. */
  static boolean needsEvidence(CsvColumn column, CsvOptions options, String separator) {
    DataType type = column.cellType();
    if (type instanceof NumericType) {
      return !separator.equals(",") && options.text(CsvOptions.DECIMAL_SEPARATOR).isEmpty();
    }
    return type == null
        || (Converters.isTime(type) && options.text(CsvOptions.DATE_ORDER).isEmpty());
  }

  CsvColumn decide(CsvColumn column, Evidence evidence) {
    DataType declared = column.cellType();
    boolean array = evidence.namedArray;
    List<Reading> possible =
        Stream.of(Reading.values()).filter(each -> isPossible(each, declared, array)).toList();
    List<Reading> fitting = possible.stream().filter(evidence::allows).toList();
    if (declared == null && (evidence.cells == 0 || (evidence.padded && !array))) {
      return column.as(
          array ? list(DataTypes.StringType, 1) : emptyType(column, evidence), column.spelling());
    } else if (!fitting.isEmpty()) {
      Reading reading = choose(column, evidence, fitting);
      return column.as(
          declared != null ? declared : type(reading, evidence),
          column.spelling().under(reading, evidence));
    }
    Reading nearest =
        possible.stream()
            .min(Comparator.comparingLong(each -> evidence.fit(each).misses))
            .orElseThrow();
    Evidence.Fit fit = evidence.fit(nearest);
    if (declared == null
        && 2 * (fit.misses + evidence.missing) > evidence.cells + evidence.missing) {
      return column.as(list(DataTypes.StringType, array ? fit.rank : 0), column.spelling());
    }
    throw fit.firstMiss
        .place()
        .error(
            "`%s` in column `%s` is not %s, though %d of its %d values are"
                .formatted(
                    fit.firstMiss.text(),
                    column.name(),
                    nearest.description(),
                    evidence.cells - fit.misses,
                    evidence.cells),
            "Correct it, remove a row of units or totals, or set nullValue = '%s' if it marks a missing value; "
                    .formatted(fit.firstMiss.text())
                + AS_TEXT.formatted(column.name()));
  }

  private boolean isPossible(Reading reading, DataType declared, boolean array) {
    Spelling given = Spelling.of(options);
    if (reading.numbers() != null) {
      return !array
          && (declared == null || declared instanceof NumericType)
          && (given.numbers() == Numbers.PLAIN || given.numbers() == reading.numbers());
    } else if (reading.isTime()) {
      return !array
          && (declared == null || Converters.isTime(declared))
          && (options.text(CsvOptions.DATE_ORDER).isEmpty()
              || given.dayFirst() == (reading == Reading.DAY_FIRST));
    }
    return declared == null && (reading.isArray() || !array);
  }

  private Reading choose(CsvColumn column, Evidence evidence, List<Reading> fitting) {
    Reading first = fitting.get(0);
    Example cell = evidence.ambiguous;
    Optional<Reading> time = fitting.stream().filter(Reading::isTime).findFirst();
    if (time.isPresent() && evidence.cells > 0) {
      if (cell != null && fitting.containsAll(List.of(Reading.DAY_FIRST, Reading.MONTH_FIRST))) {
        throw cell.place()
            .error(
                "`%s` in column `%s` may have the day or the month first, and no value settles it"
                    .formatted(cell.text(), column.name()),
                "Set date_order = 'dmy' or 'mdy'.");
      }
      return time.get();
    } else if (cell == null
        || fitting.size() == 1
        || first.numbers() == null
        || options.text(CsvOptions.DECIMAL_SEPARATOR).isPresent()) {
      return first;
    }
    boolean comma = fitting.contains(Reading.COMMA_NUMBER);
    if (comma && someComma && !somePoint) {
      return Reading.COMMA_NUMBER;
    } else if (first == Reading.PLAIN_NUMBER
        && (!comma || somePoint || !(semicolons || someComma))) {
      return first;
    } else if (first != Reading.PLAIN_NUMBER
        && fitting.contains(Reading.NUMBER_ARRAY)
        && options.text(CsvOptions.ARRAY_DELIMITER).isPresent()) {
      return Reading.NUMBER_ARRAY;
    } else if (first == Reading.POINT_NUMBER) {
      boolean list = fitting.contains(Reading.NUMBER_ARRAY);
      if (list && evidence.pairs && !evidence.groupedFraction) {
        return Reading.NUMBER_ARRAY;
      } else if (evidence.groupedFraction
          || (!someComma && (someGrouped || (somePoint && !list)))) {
        return first;
      }
    }
    throw cell.place()
        .error(
            "the mark in `%s` in column `%s` may part decimals, thousands or an array's elements"
                .formatted(cell.text(), column.name()),
            "Set decimal_separator = ',' or '.', or array_columns = '%s'; ".formatted(column.name())
                + AS_TEXT.formatted(column.name()));
  }

  /** Codes with leading zeros are text. So is an empty column, unless it is a series of levels. */
  private static DataType emptyType(CsvColumn column, Evidence evidence) {
    return evidence.cells == 0 && column.folded() ? DataTypes.DoubleType : DataTypes.StringType;
  }

  private static DataType type(Reading reading, Evidence evidence) {
    Evidence.Fit fit = evidence.fit(reading);
    DataType element =
        switch (reading) {
          case BOOLEAN, BOOLEAN_ARRAY -> DataTypes.BooleanType;
          case TEXT_ARRAY -> DataTypes.StringType;
          default -> fit.width.type();
        };
    return list(element, reading.isArray() ? fit.rank : 0);
  }

  private static DataType list(DataType element, int rank) {
    return rank == 0 ? element : DataTypes.createArrayType(list(element, rank - 1));
  }
}
