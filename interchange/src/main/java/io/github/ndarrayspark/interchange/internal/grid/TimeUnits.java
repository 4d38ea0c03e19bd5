package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.JulianFields;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * CF time units such as {@code hours since 1970-01-01}, in a calendar that timestamps share.
 *
 * @param epoch the reference time, in microseconds from 1970
 */
record TimeUnits(String text, long unitNanos, long epoch) implements Serializable {
  private static final Pattern UNITS =
      Pattern.compile(
          "([a-z]+)\\s+since\\s+(-?\\d{1,5})(?:-(\\d{1,2})(?:-(\\d{1,2}))?)?"
              + "(?:[t\\s]+(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d*)?))?)?)?"
              + "\\s*(?:z|utc|gmt)?\\s*(?:([+-]?)(\\d{1,2})(?::?(\\d{2}))?)?");
  private static final Set<String> MIXED_CALENDARS = Set.of("", "standard", "gregorian");
  private static final int FIRST_GREGORIAN_DAY = 1582_10_15;
  private static final long SECOND = 1_000_000;

  /** Whether the units count from a date, in whatever calendar. */
  static boolean isTime(Attributes attributes) {
    return attributes.text("units").toLowerCase(Locale.ROOT).contains(" since ");
  }

  /** The variable's units, or nothing where its numbers cannot be timestamps. */
  static Optional<TimeUnits> of(Attributes attributes) {
    String calendar = attributes.text("calendar").toLowerCase(Locale.ROOT);
    boolean mixed = MIXED_CALENDARS.contains(calendar);
    Matcher units = UNITS.matcher(attributes.text("units").toLowerCase(Locale.ROOT));
    if (!(mixed || calendar.equals("proleptic_gregorian"))
        || !units.matches()
        || unitNanos(units.group(1)) == 0) {
      return Optional.empty();
    }
    try {
      long day = epochDay(field(units, 2, 0), field(units, 3, 1), field(units, 4, 1), mixed);
      long zone = (field(units, 9, 0) * 60L + field(units, 10, 0));
      long minutes =
          (day * 24 + field(units, 5, 0)) * 60
              + field(units, 6, 0)
              + ("-".equals(units.group(8)) ? zone : -zone);
      double seconds = units.group(7) == null ? 0 : Double.parseDouble(units.group(7));
      return Optional.of(
          new TimeUnits(
              attributes.text("units"),
              unitNanos(units.group(1)),
              minutes * 60 * SECOND + Math.round(seconds * SECOND)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  long micros(long count) {
    try {
      if (unitNanos < 1000 && count % 1000 != 0) {
        throw refused(count, "is finer than a timestamp's microseconds");
      }
      return Math.addExact(
          epoch, unitNanos < 1000 ? count / 1000 : Math.multiplyExact(count, unitNanos / 1000));
    } catch (ArithmeticException e) {
      throw refused(count, "is beyond the range of timestamps");
    }
  }

  long micros(double count) {
    double unit = (double) unitNanos / 1000;
    if (!(Math.abs(count * unit) < 0x1p62)) {
      throw refused(count, "is beyond the range of timestamps");
    }
    if (unitNanos < 1000) {
      return epoch + Math.round(count * unit);
    }
    double whole = Math.floor(count);
    double rest = (count - whole) * unit;
    // An hour is no exact fraction of a day: rounding noise must not leave 00:59:59.999999.
    double second = Math.rint(rest / SECOND) * SECOND;
    boolean noise = unit >= SECOND && Math.abs(rest - second) <= Math.ulp(count) * unit;
    return micros((long) whole) + Math.round(noise && Math.abs(rest - second) < 50 ? second : rest);
  }

  private ArrayException refused(Number count, String problem) {
    return new ArrayException(
        ArrayException.Code.INVALID_VALUE,
        "The time %s %s %s. Set decode_times = 'false' to read the numbers."
            .formatted(count, text, problem));
  }

  private static int field(Matcher units, int group, int absent) {
    return units.group(group) == null ? absent : Integer.parseInt(units.group(group));
  }

  /** CF's standard calendar is Julian before the reform, which matters for "since 1-1-1". */
  private static long epochDay(int year, int month, int day, boolean mixed) {
    if (!mixed || year * 10_000 + month * 100 + day >= FIRST_GREGORIAN_DAY) {
      return LocalDate.of(year, month, day).toEpochDay();
    }
    if (year < 1 || month < 1 || month > 12 || day < 1 || day > 31) {
      throw new DateTimeException("Not a date of the Julian calendar");
    }
    long years = year + 4800L - (month < 3 ? 1 : 0);
    long monthsFromMarch = (month + 9L) % 12;
    long julianDay = day + (153 * monthsFromMarch + 2) / 5 + 365 * years + years / 4 - 32_083;
    return LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, julianDay).toEpochDay();
  }

  /** Months and years have no fixed length, so they give 0 as unknown units do. */
  private static long unitNanos(String unit) {
    return switch (unit) {
      case "weeks", "week" -> Duration.ofDays(7).toNanos();
      case "days", "day", "d" -> Duration.ofDays(1).toNanos();
      case "hours", "hour", "hrs", "hr", "h" -> Duration.ofHours(1).toNanos();
      case "minutes", "minute", "mins", "min" -> Duration.ofMinutes(1).toNanos();
      case "seconds", "second", "secs", "sec", "s" -> 1_000_000_000;
      case "milliseconds", "millisecond", "msecs", "msec", "ms" -> 1_000_000;
      case "microseconds", "microsecond", "us" -> 1000;
      case "nanoseconds", "nanosecond", "ns" -> 1;
      default -> 0;
    };
  }
}
