package io.github.ndarrayspark.interchange.internal.cf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.ArrayException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/cf/cftime.csv")
  void countsHaveTheDatesThatCftimeGives(
      String calendar, String text, double count, String date, int dayOfYear) {
    TimeUnits units = TimeUnits.of(text, calendar).orElseThrow();
    long time = units.micros(count);

    assertThat(CfDates.format(time, units.calendar())).isEqualTo(date);
    assertThat(units.calendar().dayOfYear(Math.floorDiv(time, CfDates.DAY))).isEqualTo(dayOfYear);
    assertThat(units.count(CfDates.parse(date, units.calendar()))).isEqualTo(count);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          days since 19700101                          | 1970-01-02 00:00:00
          hours since 2000-01-01T0630                  | 2000-01-01 07:30:00
          hours since 2000-01-01 063015.5              | 2000-01-01 07:30:15.5
          hours since 20000101T063015Z                 | 2000-01-01 07:30:15
          hours since 20000101 0630                    | 2000-01-01 07:30:00
          hours since 20000101063015                   | 2000-01-01 07:30:15
          hours since 20000101T06                      | 2000-01-01 07:00:00
          Hours Since 2000-1-1 6                       | 2000-01-01 07:00:00
          hr since 2000                                | 2000-01-01 01:00:00
          hr since 2000-02                             | 2000-02-01 01:00:00
          h since 2000/02/03 04:05                     | 2000-02-03 05:05:00
          min since 2000-01-01_06:00:00                | 2000-01-01 06:01:00
          s since 2000-01-01 24:00:00                  | 2000-01-02 00:00:01
          s since 1992-10-8 15:15:42.5 -6:00           | 1992-10-08 21:15:43.5
          s since 2000-01-01T06:00:00+0530             | 2000-01-01 00:30:01
          s since 2000-01-01T060000-06                 | 2000-01-01 12:00:01
          s since 2000-01-01 06:00 +530                | 2000-01-01 00:30:01
          s since 2000-01-01 06:00:00 0:00             | 2000-01-01 06:00:01
          s since 2000-01-01 06:00:00 UTC+1            | 2000-01-01 05:00:01
          s since 2000-01-01 +01:00                    | 1999-12-31 23:00:01
          s since 1970-01-01 00:00:00 UTC (Unix time)  | 1970-01-01 00:00:01
          days after 2000-01-01                        | 2000-01-02 00:00:00
          days from 2000-01-01                         | 2000-01-02 00:00:00
          days ref 2000-01-01                          | 2000-01-02 00:00:00
          d@2000-01-01                                 | 2000-01-02 00:00:00
          3 hours since 2000-01-01                     | 2000-01-01 03:00:00
          0.5 day since 2000-01-01                     | 2000-01-01 12:00:00
          1e-3 s since 2000-01-01                      | 2000-01-01 00:00:00.001
          msec since 2000-01-01                        | 2000-01-01 00:00:00.001
          common_years since 2001-01-01                | 2002-01-01 00:00:00
          days since 1582-10-04                        | 1582-10-15 00:00:00
          """)
  void everySpellingOfUnitsIsRead(String text, String afterOneUnit) {
    assertThat(CfDates.format(TimeUnits.of(text, "").orElseThrow().micros(1L), CfCalendar.STANDARD))
        .isEqualTo(afterOneUnit);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "197001",
        "1970111",
        "1970010100",
        "01/02/2000",
        "01-02-2000",
        "1-1-1800",
        "2000-001",
        "2000-01-01T063",
        "2000-01-01 630",
        "2000-01-01 06 15",
        "2000-01-01 25:00",
        "2000-01-01 06:00 EST",
        "2000-01-01 06:00 pm",
        "2000-02-30",
        "1582-10-10",
        "1 Jan 2000"
      })
  void ambiguousOrImpossibleReferenceIsRefused(String reference) {
    assertThatThrownBy(() -> TimeUnits.of("days since " + reference, "gregorian"))
        .isInstanceOf(ArrayException.class)
        .hasMessageContainingAll(reference, "decode_times");
  }

  @ParameterizedTest
  @CsvSource({
    "months since 1960-01-01, standard",
    "years since 1960-01-01, noleap",
    "hour since 0000-01-01 00:00:00, standard",
    "days since the start of the run, standard",
    "days since 2000-01-01, none",
    "K @ 273.15, standard"
  })
  void unitsThatNameNoDatesAreLeftAlone(String text, String calendar) {
    assertThat(TimeUnits.of(text, calendar)).isEmpty();
  }

  @Test
  void firstCountIsTheBorderBetweenEarlierAndLaterTimes() {
    Random random = new Random(5);
    for (String unit : List.of("days", "hours", "seconds", "milliseconds")) {
      TimeUnits units = TimeUnits.of(unit + " since 1970-01-01", "360_day").orElseThrow();
      for (int round = 0; round < 200; round++) {
        long time = (random.nextLong() >> (30 + random.nextInt(34))) * CfDates.SECOND + round % 2;
        double first = units.firstCount(time);

        assertThat(units.micros(first)).isGreaterThanOrEqualTo(time);
        assertThat(units.micros(Math.nextDown(first))).isLessThan(time);
      }
    }
  }
}
