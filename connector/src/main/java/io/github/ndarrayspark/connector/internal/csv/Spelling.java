package io.github.ndarrayspark.connector.internal.csv;

import java.io.Serializable;
import java.util.Optional;

/**
 * How one column writes its numbers and dates.
 *
 * @param hasNanos whether some time has digits below a microsecond
 */
record Spelling(Numbers numbers, boolean dayFirst, boolean hasNanos) implements Serializable {
  /** What the options say; otherwise plain numbers and the month first. */
  static Spelling of(CsvOptions options) {
    return new Spelling(
        options
            .choice(CsvOptions.DECIMAL_SEPARATOR, ".", ",")
            .map(mark -> mark.equals(",") ? Numbers.COMMA : Numbers.POINT)
            .orElse(Numbers.PLAIN),
        options.choice(CsvOptions.DATE_ORDER, "dmy", "mdy").equals(Optional.of("dmy")),
        false);
  }

  Spelling under(Reading reading, Evidence evidence) {
    return new Spelling(
        reading.numbers() == null ? numbers : reading.numbers(),
        reading.isTime() ? reading == Reading.DAY_FIRST : dayFirst,
        reading.isTime() && evidence.nanos);
  }
}
