package io.github.ndarrayspark.interchange.internal.cf;

import static io.github.ndarrayspark.interchange.internal.cf.CfDates.DAY;
import static io.github.ndarrayspark.interchange.internal.cf.CfDates.SECOND;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * CF time units such as {@code hours since 1970-01-01}, with their calendar. They turn a count into
 * a time: microseconds from the calendar's 1970-01-01.
 */
public final class TimeUnits implements Serializable {
  /** The names of the attributes, and of the keys in a column's metadata. */
  public static final String UNITS = "units";

  public static final String CALENDAR = "calendar";

  private static final String FACTOR = "(?:(\\d*\\.?\\d+(?:e[+-]?\\d{1,2})?)\\s*[*.]?\\s*)?";
  private static final Pattern SHIFTED =
      Pattern.compile(
          FACTOR + "([\\p{L}_]+)(?:\\s+(?:since|after|from|ref)\\s|\\s*@)\\s*([+-]?\\d.*)");
  private static final Pattern YEAR_ZERO = Pattern.compile("0+(-.*)?");
  private static final Pattern REMARK = Pattern.compile("(?<=utc|gmt|z)\\s*\\(.*\\)$");

  private final String text;
  private final CfCalendar calendar;
  private final long unitNanos;
  private final long epoch;

  private TimeUnits(String text, CfCalendar calendar, long unitNanos, long epoch) {
    this.text = text;
    this.calendar = calendar;
    this.unitNanos = unitNanos;
    this.epoch = epoch;
  }

  /** Whether units count from a date, even if their calendar or their unit is unknown. */
  public static boolean isTime(String units) {
    Matcher parts = SHIFTED.matcher(lower(units));
    return lower(units).contains(" since ")
        || (parts.matches() && unitNanos(parts.group(2), CfCalendar.DAY_360) > 0);
  }

  /** Whether units are a plain length of time, such as {@code hours}. */
  public static boolean isDuration(String units) {
    return unitNanos(lower(units), CfCalendar.STANDARD) > 0;
  }

  /** The units that a column's metadata gives. */
  public static Optional<TimeUnits> of(Map<String, String> metadata) {
    return of(metadata.getOrDefault(UNITS, ""), metadata.getOrDefault(CALENDAR, ""));
  }

  /**
   * Reads units.
   *
   * @return nothing where the numbers are no dates: the calendar is unknown, the unit has no fixed
   *     length, or the reference is words or the year 0 that marks a climatology
   * @throws ArrayException if the reference time is ambiguous or impossible
   */
  public static Optional<TimeUnits> of(String units, String calendarName) {
    Matcher parts = SHIFTED.matcher(lower(units));
    CfCalendar calendar = CfCalendar.named(calendarName).orElse(null);
    if (calendar == null || !parts.matches()) {
      return Optional.empty();
    }
    BigDecimal nanos =
        new BigDecimal(parts.group(1) == null ? "1" : parts.group(1))
            .multiply(BigDecimal.valueOf(unitNanos(parts.group(2), calendar)));
    if (nanos.signum() == 0 || nanos.compareTo(BigDecimal.valueOf(nanos.longValue())) != 0) {
      return Optional.empty();
    }
    try {
      long epoch = CfDates.parse(REMARK.matcher(parts.group(3)).replaceFirst(""), calendar);
      return Optional.of(new TimeUnits(units.trim(), calendar, nanos.longValue(), epoch));
    } catch (DateTimeException e) {
      if (YEAR_ZERO.matcher(parts.group(3)).matches()) {
        return Optional.empty();
      }
      throw new ArrayException(
          ArrayException.Code.INVALID_VALUE,
          ("The reference time in the units '%s' is ambiguous or impossible: %s. Write it as"
                  + " 1970-01-31 00:00:00, or set decode_times = 'false' to read the numbers.")
              .formatted(units, e.getMessage()),
          e);
    }
  }

  /** The units as they were written. */
  public String text() {
    return text;
  }

  public CfCalendar calendar() {
    return calendar;
  }

  /** Whether both give every count the same time. */
  public boolean isSameAs(TimeUnits other) {
    return calendar == other.calendar && unitNanos == other.unitNanos && epoch == other.epoch;
  }

  /** Whether a timestamp shows a time with the date that this calendar gives it. */
  public boolean isTimestamp(long time) {
    return calendar == CfCalendar.PROLEPTIC_GREGORIAN
        || (calendar == CfCalendar.STANDARD && time >= CfCalendar.REFORM_DAY * DAY);
  }

  public long micros(long count) {
    try {
      if (unitNanos % 1000 == 0) {
        return Math.addExact(epoch, Math.multiplyExact(count, unitNanos / 1000));
      }
      long nanos = Math.multiplyExact(count, unitNanos);
      if (nanos % 1000 != 0) {
        throw refused(count, "is finer than a timestamp's microseconds");
      }
      return Math.addExact(epoch, nanos / 1000);
    } catch (ArithmeticException e) {
      throw refused(count, "is beyond the range of timestamps");
    }
  }

  public long micros(double count) {
    double unit = (double) unitNanos / 1000;
    if (!inRange(count)) {
      throw refused(count, "is beyond the range of timestamps");
    }
    if (unitNanos % 1000 != 0) {
      return epoch + Math.round(count * unit);
    }
    double whole = Math.floor(count);
    double rest = (count - whole) * unit;
    // An hour is no exact fraction of a day: rounding noise must not leave 00:59:59.999999.
    double second = Math.rint(rest / SECOND) * SECOND;
    boolean noise = unit >= SECOND && Math.abs(rest - second) <= Math.ulp(count) * unit;
    return micros((long) whole) + Math.round(noise && Math.abs(rest - second) < 50 ? second : rest);
  }

  /** Whether a count has a time. NaN has none. */
  public boolean inRange(double count) {
    return Math.abs(count * (double) unitNanos / 1000) < 0x1p62;
  }

  /** The count that is nearest to a time. */
  public double count(long time) {
    long micros = time - epoch;
    if (unitNanos % 1000 != 0) {
      return (double) micros * 1000 / (double) unitNanos;
    }
    long unit = unitNanos / 1000;
    long whole = micros / unit;
    return (double) whole + (double) (micros % unit) / (double) unit;
  }

  /** The least count whose time, as {@link #micros(double)} rounds it, is not before a time. */
  public double firstCount(long time) {
    double margin = count(time + SECOND) - count(time) + 4 * Math.ulp(count(time));
    long before = Values.key(count(time) - margin);
    long after = Values.key(count(time) + margin);
    while (before + 1 < after) {
      long middle = (before >> 1) + (after >> 1) + (before & after & 1);
      if (micros(Values.doubleOfKey(middle)) < time) {
        before = middle;
      } else {
        after = middle;
      }
    }
    return Values.doubleOfKey(after);
  }

  /** The error for a count that cannot be read as a time. */
  public ArrayException refused(Number count, String problem) {
    return new ArrayException(
        ArrayException.Code.INVALID_VALUE,
        "The time %s %s %s. Set decode_times = 'false' to read the numbers."
            .formatted(count, text, problem));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TimeUnits that && isSameAs(that);
  }

  @Override
  public int hashCode() {
    return Objects.hash(calendar.cfName(), unitNanos, epoch);
  }

  @Override
  public String toString() {
    return text + " (" + calendar.cfName() + ")";
  }

  private static String lower(String units) {
    return units.trim().toLowerCase(Locale.ROOT);
  }

  /** Gives 0 for an unknown unit, and for months and years where their length varies. */
  private static long unitNanos(String unit, CfCalendar calendar) {
    long day = DAY * 1000;
    return switch (unit) {
      case "common_years", "common_year" -> 365 * day;
      case "leap_years", "leap_year" -> 366 * day;
      case "julian_years", "julian_year" -> 365 * day + day / 4;
      case "years", "year", "yr" -> calendar == CfCalendar.DAY_360 ? 360 * day : 0;
      case "months", "month" -> calendar == CfCalendar.DAY_360 ? 30 * day : 0;
      case "fortnights", "fortnight" -> 14 * day;
      case "weeks", "week" -> 7 * day;
      case "days", "day", "d" -> day;
      case "hours", "hour", "hrs", "hr", "h" -> day / 24;
      case "minutes", "minute", "mins", "min" -> day / (24 * 60);
      default -> secondNanos(unit);
    };
  }

  private static long secondNanos(String unit) {
    String prefix = unit.replaceFirst("(seconds?|secs?|s)$", "");
    return switch (prefix.equals(unit) ? "?" : prefix) {
      case "kilo", "k" -> 1_000_000_000_000L;
      case "" -> 1_000_000_000;
      case "deci", "d" -> 100_000_000;
      case "centi", "c" -> 10_000_000;
      case "milli", "m" -> 1_000_000;
      case "micro", "u", "µ", "μ" -> 1000;
      case "nano", "n" -> 1;
      default -> 0;
    };
  }
}
