package io.github.ndarrayspark.interchange.internal.cf;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Times as text, in any calendar. A time is a count of microseconds from the calendar's 1970-01-01.
 *
 * <p>The grammar is that of UDUNITS' timestamps: a date, then a clock, then a zone, each either
 * broken by separators or packed. Packed fields must have their full width, since {@code 1970111}
 * could be January or November.
 */
public final class CfDates {
  public static final long SECOND = 1_000_000;
  public static final long DAY = 86_400 * SECOND;

  private static final List<Pattern> DATES =
      List.of(
          Pattern.compile("([+-]?\\d{1,6})-(\\d{1,2})(?:-(\\d{1,2})(?!\\d)|(?![\\d-]))"),
          Pattern.compile("(\\d{4})[/.](\\d{1,2})[/.](\\d{1,2})(?!\\d)"),
          Pattern.compile("([+-]?\\d{4})(\\d\\d)(\\d\\d)(?=(?:\\d{4}|\\d{6})?(?!\\d))"),
          Pattern.compile("([+-]?\\d{1,4})()()(?=$|[t\\s])"));
  private static final List<Pattern> CLOCKS =
      List.of(
          Pattern.compile("[t_\\s]+(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d*)?))?)?(?!\\d)"),
          Pattern.compile("[t_\\s]*(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d*)?)?(?!\\d)"));
  private static final Pattern ZONE =
      Pattern.compile(
          "(?:\\s*\\(?(?:z|utc?|gmt)\\)?)*"
              + "(?:(?:\\s*([+-])|\\s+)(\\d{1,2}?)(?::(\\d{1,2})|(\\d\\d))?)?"
              + "(?:\\s*(?:z|utc|gmt))?");

  private CfDates() {}

  /**
   * Reads a time.
   *
   * @throws DateTimeException saying why the text names no single time of the calendar
   */
  public static long parse(String text, CfCalendar calendar) {
    String lower = text.trim().toLowerCase(Locale.ROOT);
    Matcher date = first(DATES, lower, 0);
    if (date == null) {
      throw new DateTimeException("it does not start with a date written as year-month-day");
    }
    Matcher clock = first(CLOCKS, lower, date.end());
    String rest = lower.substring((clock == null ? date : clock).end());
    Matcher zone = ZONE.matcher(rest);
    // Only after minutes can a number without a sign be told from a part of the clock.
    boolean needsSign = clock == null || clock.group(2) == null;
    if (!zone.matches() || (needsSign && zone.group(2) != null && zone.group(1) == null)) {
      throw new DateTimeException(
          "`%s` is neither a clock nor UTC or an offset from it".formatted(rest.trim()));
    }
    long day = calendar.number(field(date, 1, 0), field(date, 2, 1), field(date, 3, 1));
    if (Math.abs(day) > Long.MAX_VALUE / 2 / DAY) {
      throw new DateTimeException("its year is too far away");
    }
    return day * DAY + (clock == null ? 0 : sinceMidnight(clock)) - offset(zone);
  }

  /** A time as {@code 2000-02-30 06:00:00}, with a fraction of a second where it has one. */
  public static String format(long time, CfCalendar calendar) {
    CfCalendar.Day day = calendar.day(Math.floorDiv(time, DAY));
    LocalTime clock = LocalTime.ofNanoOfDay(Math.floorMod(time, DAY) * 1000);
    return String.format(
        Locale.ROOT,
        "%s%04d-%02d-%02d %s",
        day.year() < 0 ? "-" : "",
        Math.abs(day.year()),
        day.month(),
        day.day(),
        DateTimeFormatter.ISO_LOCAL_TIME.format(clock));
  }

  private static long sinceMidnight(Matcher clock) {
    BigDecimal seconds = new BigDecimal(clock.group(3) == null ? "0" : clock.group(3));
    long micros = seconds.movePointRight(6).setScale(0, RoundingMode.HALF_EVEN).longValue();
    int hour = field(clock, 1, 0);
    int minute = field(clock, 2, 0);
    if (minute > 59 || micros >= 61 * SECOND || hour > (minute + micros == 0 ? 24 : 23)) {
      throw new DateTimeException("`%s` is no time of day".formatted(clock.group().trim()));
    }
    return (hour * 60L + minute) * 60 * SECOND + micros;
  }

  private static long offset(Matcher zone) {
    int hours = field(zone, 2, 0);
    int minutes = field(zone, 3, 0) + field(zone, 4, 0);
    if (hours > 18 || minutes > 59) {
      throw new DateTimeException("`%s` is no offset from UTC".formatted(zone.group().trim()));
    }
    return (hours * 60L + minutes) * 60 * SECOND * ("-".equals(zone.group(1)) ? -1 : 1);
  }

  private static Matcher first(List<Pattern> patterns, String text, int from) {
    return patterns.stream()
        .map(pattern -> pattern.matcher(text).region(from, text.length()))
        .filter(Matcher::lookingAt)
        .findFirst()
        .orElse(null);
  }

  private static int field(Matcher match, int group, int absent) {
    String digits = match.group(group);
    return digits == null || digits.isEmpty() ? absent : Integer.parseInt(digits);
  }
}
