package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.cf.Units;
import java.util.Optional;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** What the numbers of a column stand for, as far as the metadata of an imported one tells. */
public record Meaning(StructField column) {

  public String units() {
    return text(TimeUnits.UNITS);
  }

  /** Whether it has more metadata than the comment that a declared column may have. */
  public boolean isImported() {
    return column.metadata().map().size() > (column.getComment().isDefined() ? 1 : 0);
  }

  public boolean isTimestamp() {
    return column.dataType() instanceof org.apache.spark.sql.types.DatetimeType;
  }

  /** The units of a column that holds times as numbers. */
  public Optional<TimeUnits> counts() {
    return column.dataType() instanceof NumericType
        ? TimeUnits.of(units(), text(TimeUnits.CALENDAR))
        : Optional.empty();
  }

  public boolean hasUnitsOf(Meaning other) {
    return Units.areSame(units(), other.units());
  }

  @Override
  public String toString() {
    if (isTimestamp()) {
      return "timestamps of the standard calendar";
    }
    return counts()
        .map(units -> "%s in the %s calendar".formatted(units.text(), units.calendar().cfName()))
        .orElse(units().isEmpty() ? "no units" : "the units " + units());
  }

  private String text(String key) {
    return column.metadata().map().get(key).isDefined()
        ? String.valueOf(column.metadata().map().apply(key))
        : "";
  }
}
