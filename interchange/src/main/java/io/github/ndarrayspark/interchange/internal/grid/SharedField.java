package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.cf.Units;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A variable or coordinate as several files hold it: in the widest type, and the first's units. */
final class SharedField {
  private static final List<DType> NUMBERS =
      List.of(DType.INT8, DType.INT16, DType.INT32, DType.INT64, DType.FLOAT32, DType.FLOAT64);
  private static final List<String> PACKING = List.of("scale_factor", "add_offset");

  private final String firstFile;
  private final Field first;
  private DType type;
  private boolean recounted;
  private boolean packedAlike = true;

  SharedField(String file, Field field) {
    this.firstFile = file;
    this.first = field;
    this.type = field.type();
  }

  /** Takes in another file's form of it, or refuses that. */
  void add(String file, Field field) {
    boolean numbers = NUMBERS.contains(type) && NUMBERS.contains(field.type());
    boolean sameUnits =
        TimeUnits.isTime(units(first))
            ? units(field).equals(units(first))
            : Units.areSame(units(field), units(first));
    if (!(numbers || type.equals(field.type()))
        || !(sameUnits || (numbers && convertible(field)))) {
      throw Join.unlike(
          firstFile, file, "kinds of `" + first.name() + "`", meaning(first), meaning(field));
    }
    recounted |= !sameUnits && !times(field).isSameAs(times(first));
    packedAlike &=
        PACKING.stream()
            .allMatch(key -> Objects.equals(field.metadata().get(key), first.metadata().get(key)));
    if (numbers) {
      List<DType> both = List.of(type, field.type());
      boolean inexact =
          both.contains(DType.FLOAT32)
              && (both.contains(DType.INT32) || both.contains(DType.INT64));
      type =
          inexact || recounted
              ? DType.FLOAT64
              : Collections.max(both, Comparator.comparingInt(NUMBERS::indexOf));
    }
  }

  Field field() {
    Map<String, String> metadata =
        packedAlike ? first.metadata() : Descriptions.without(first.metadata(), PACKING);
    return new Field(first.name(), type, first.nullable(), metadata);
  }

  Conversion conversion(Field field) {
    return recounted
        ? new Conversion(type, times(field), times(first))
        : new Conversion(type, null, null);
  }

  private boolean convertible(Field field) {
    return Stream.of(first, field).allMatch(each -> TimeUnits.of(each.metadata()).isPresent())
        && times(field).calendar() == times(first).calendar();
  }

  private static TimeUnits times(Field field) {
    return TimeUnits.of(field.metadata()).orElseThrow();
  }

  /** The units, with the calendar under its preferred name where they are times. */
  private static String units(Field field) {
    String units = field.metadata().getOrDefault(TimeUnits.UNITS, "");
    String calendar = field.metadata().getOrDefault(TimeUnits.CALENDAR, "");
    return !TimeUnits.isTime(units)
        ? units
        : units + " (" + CfCalendar.named(calendar).map(CfCalendar::cfName).orElse(calendar) + ")";
  }

  private static String meaning(Field field) {
    return (field.type() + " " + units(field)).trim();
  }
}
