package io.github.ndarrayspark.connector.internal.csv;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads dates and times in the usual spellings, and in the patterns that the options give. */
final class TimeParser {
  private static final Pattern MOMENT =
      Pattern.compile(
          "(?:(?<y1>\\d{4})[-/.](?<m1>\\d\\d?)[-/.](?<d1>\\d\\d?)"
              + "|(?<first>\\d\\d?)(?<mark>[-/.])(?<second>\\d\\d?)\\k<mark>(?<y2>\\d{4})"
              + "|(?<d3>\\d\\d?)[-. ]+(?<m3>[a-z]{3,9})[-., ]+(?<y3>\\d{4})"
              + "|(?<m4>[a-z]{3,9})[. ]+(?<d4>\\d\\d?)[, ]+(?<y4>\\d{4}))"
              + "(?:(?:t|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)"
              + "(?::(?<seconds>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
              + "\\h?(?<half>[ap]m)? ?(?<zone>z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?)?)?",
          Pattern.CASE_INSENSITIVE);

  private final List<DateTimeFormatter> patterns = new ArrayList<>();

  /** A date, with a time of day and a zone where the text has them, and null where not. */
  record Moment(LocalDate date, LocalTime time, ZoneId zone) {
    /** The digits below a microsecond. */
    int nanos() {
      return time == null ? 0 : time.get(ChronoField.NANO_OF_SECOND) % 1000;
    }

    LocalDateTime local() {
      return date.atTime(time == null ? LocalTime.MIDNIGHT : time);
    }
  }

  TimeParser(CsvOptions options) {
    for (String key : List.of("timestampFormat", "dateFormat")) {
      try {
        options.text(key).map(TimeParser::formatter).ifPresent(patterns::add);
      } catch (IllegalArgumentException e) {
        throw options.badOption(key, "a pattern such as 'dd/MM/yy HH:mm'");
      }
    }
  }

  /** The moment in one of the options' patterns, or null. */
  Moment parsePatterns(String text) {
    for (DateTimeFormatter pattern : patterns) {
      Moment moment = parse(pattern, text);
      if (moment != null) {
        return moment;
      }
    }
    return null;
  }

  /** The moment, or null if the text is none. A date with points always has its day first. */
  Moment parse(String text, boolean dayFirst) {
    Moment given = parsePatterns(text);
    Matcher parts = MOMENT.matcher(text);
    try {
      return given != null || !parts.matches()
          ? given
          : new Moment(date(parts, dayFirst), time(parts), zone(parts.group("zone")));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static Moment parse(DateTimeFormatter pattern, String text) {
    try {
      TemporalAccessor parsed = pattern.parse(text);
      return new Moment(
          LocalDate.from(parsed),
          parsed.query(TemporalQueries.localTime()),
          parsed.query(TemporalQueries.zone()));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static LocalDate date(Matcher parts, boolean dayFirst) {
    if (parts.group("y1") != null) {
      return LocalDate.of(number(parts, "y1"), number(parts, "m1"), number(parts, "d1"));
    } else if (parts.group("y2") != null) {
      return dayFirst || parts.group("mark").equals(".")
          ? LocalDate.of(number(parts, "y2"), number(parts, "second"), number(parts, "first"))
          : LocalDate.of(number(parts, "y2"), number(parts, "first"), number(parts, "second"));
    }
    String form = parts.group("y3") != null ? "3" : "4";
    String name = parts.group("m" + form).toUpperCase(Locale.ROOT);
    Month month =
        Stream.of(Month.values())
            .filter(each -> each.name().startsWith(name))
            .findFirst()
            .orElseThrow(() -> new DateTimeException("No month is called " + name));
    return LocalDate.of(number(parts, "y" + form), month, number(parts, "d" + form));
  }

  private static LocalTime time(Matcher parts) {
    if (parts.group("hour") == null) {
      return null;
    }
    int hour = number(parts, "hour");
    if (parts.group("half") != null) {
      ChronoField.CLOCK_HOUR_OF_AMPM.checkValidValue(hour);
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("pm") ? 12 : 0);
    }
    String fraction = Objects.toString(parts.group("fraction"), "") + "000000000";
    return LocalTime.of(
        hour,
        number(parts, "minute"),
        number(parts, "seconds"),
        Integer.parseInt(fraction, 0, 9, 10));
  }

  private static ZoneId zone(String text) {
    return text == null ? null : ZoneId.of(text.toUpperCase(Locale.ROOT));
  }

  private static int number(Matcher parts, String group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
