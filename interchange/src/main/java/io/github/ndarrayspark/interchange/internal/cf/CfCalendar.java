package io.github.ndarrayspark.interchange.internal.cf;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The calendars of the CF conventions. Each numbers its days from its own 1970-01-01, and has a
 * year 0 before the year 1, except that the standard and Julian ones go from -1 to 1.
 */
public enum CfCalendar {
  /** Julian until 1582-10-04, which Gregorian 1582-10-15 follows. */
  STANDARD("standard", "gregorian", ""),
  PROLEPTIC_GREGORIAN("proleptic_gregorian"),
  /** Gregorian dates on the atomic time scale, which runs ahead of UTC. */
  TAI("tai"),
  JULIAN("julian"),
  NOLEAP("noleap", "365_day", "no_leap", "365_days", "365day"),
  ALL_LEAP("all_leap", "366_day", "366_days", "366day"),
  DAY_360("360_day", "360_days", "360day", "360");

  /** The number of 1582-10-15 in the standard calendar. */
  static final long REFORM_DAY = -141_427;

  /** How far the Julian 1970-01-01 lies after the Gregorian one. */
  private static final int JULIAN_LAG = 13;

  private static final int JULIAN_CYCLE_DAYS = 4 * 365 + 1;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> names;

  /** A day of some calendar. */
  public record Day(int year, int month, int day) {}

  CfCalendar(String... names) {
    this.names = List.of(names);
  }

  /** The calendar with this name or alias, in any case. No name means the standard one. */
  public static Optional<CfCalendar> named(String name) {
    String wanted = name.trim().toLowerCase(Locale.ROOT);
    return Arrays.stream(values()).filter(each -> each.names.contains(wanted)).findFirst();
  }

  /** The name that CF prefers. */
  public String cfName() {
    return names.get(0);
  }

  /** Whether day numbers are those of timestamps. */
  public boolean isCivil() {
    return this == STANDARD || this == PROLEPTIC_GREGORIAN;
  }

  /**
   * The number of a day.
   *
   * @throws DateTimeException if this calendar has no such day
   */
  public long number(int year, int month, int day) {
    Day wanted = new Day(year, month, day);
    if (month >= 1 && month <= 12) {
      long number = lenientNumber(year, month, day);
      if (day(number).equals(wanted)) {
        return number;
      }
    }
    throw new DateTimeException(
        String.format(
            Locale.ROOT, "the %s calendar has no day %04d-%02d-%02d", cfName(), year, month, day));
  }

  /** The day with a number. */
  public Day day(long number) {
    return switch (this) {
      case STANDARD ->
          number < REFORM_DAY ? JULIAN.day(number - JULIAN_LAG) : PROLEPTIC_GREGORIAN.day(number);
      case PROLEPTIC_GREGORIAN, TAI -> {
        LocalDate date = LocalDate.ofEpochDay(number);
        yield new Day(date.getYear(), date.getMonthValue(), date.getDayOfMonth());
      }
      case JULIAN -> {
        // Cycles start with the leap year 1968.
        long days = number + 366 + 365;
        int rest = Math.floorMod(days, JULIAN_CYCLE_DAYS);
        int within = rest < 366 ? 0 : (rest - 1) / 365;
        long year = 1968 + 4 * Math.floorDiv(days, JULIAN_CYCLE_DAYS) + within;
        yield inYear(year < 1 ? year - 1 : year, rest < 366 ? rest : (rest - 1) % 365, within == 0);
      }
      case NOLEAP -> inYear(1970 + Math.floorDiv(number, 365), Math.floorMod(number, 365), false);
      case ALL_LEAP -> inYear(1970 + Math.floorDiv(number, 366), Math.floorMod(number, 366), true);
      case DAY_360 -> {
        int rest = Math.floorMod(number, 360);
        yield new Day((int) (1970 + Math.floorDiv(number, 360)), rest / 30 + 1, rest % 30 + 1);
      }
    };
  }

  /** Where a day lies in its year, from 1. The days that the reform skipped are not counted. */
  public int dayOfYear(long number) {
    return (int) (number - lenientNumber(day(number).year(), 1, 1)) + 1;
  }

  /** Lets a day beyond its month's end run on into the next. */
  private long lenientNumber(int year, int month, int day) {
    return switch (this) {
      case STANDARD -> {
        long gregorian = PROLEPTIC_GREGORIAN.lenientNumber(year, month, day);
        yield gregorian >= REFORM_DAY
            ? gregorian
            : JULIAN.lenientNumber(year, month, day) + JULIAN_LAG;
      }
      case PROLEPTIC_GREGORIAN, TAI ->
          LocalDate.of(year, 1, 1).toEpochDay() + daysBefore(month, day, Year.isLeap(year));
      case JULIAN -> {
        long years = (year < 0 ? year + 1 : year) - 1970L;
        yield 365 * years
            + Math.floorDiv(years + 1, 4)
            + daysBefore(month, day, Math.floorMod(years, 4) == 2);
      }
      case NOLEAP -> 365 * (year - 1970L) + daysBefore(month, day, false);
      case ALL_LEAP -> 366 * (year - 1970L) + daysBefore(month, day, true);
      case DAY_360 -> 360 * (year - 1970L) + 30L * (month - 1) + day - 1;
    };
  }

  private static int daysBefore(int month, int day, boolean leap) {
    return Month.of(month).firstDayOfYear(leap) + day - 2;
  }

  private static Day inYear(long year, int daysBefore, boolean leap) {
    LocalDate alike = LocalDate.ofYearDay(leap ? 2000 : 2001, daysBefore + 1);
    return new Day((int) year, alike.getMonthValue(), alike.getDayOfMonth());
  }
}
