package io.github.ndarrayspark.extensions.internal.labels;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.CfDates;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.DayOfMonth;
import org.apache.spark.sql.catalyst.expressions.DayOfYear;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Hour;
import org.apache.spark.sql.catalyst.expressions.Minute;
import org.apache.spark.sql.catalyst.expressions.Month;
import org.apache.spark.sql.catalyst.expressions.Quarter;
import org.apache.spark.sql.catalyst.expressions.Second;
import org.apache.spark.sql.catalyst.expressions.Year;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;

/** A part of the date that a count of time units stands for, or all of it as text. */
record CalendarField(Part part, TimeUnits units) implements Kernel {
  static final String FORMAT = "cf_format";

  private static final long MINUTE = 60 * CfDates.SECOND;
  private static final Map<Class<?>, Part> PARTS =
      Map.of(
          Year.class, Part.YEAR,
          Quarter.class, Part.QUARTER,
          Month.class, Part.MONTH,
          DayOfMonth.class, Part.DAY,
          DayOfYear.class, Part.DAYOFYEAR,
          Hour.class, Part.HOUR,
          Minute.class, Part.MINUTE,
          Second.class, Part.SECOND);

  enum Part {
    YEAR,
    QUARTER,
    MONTH,
    DAY,
    DAYOFYEAR,
    HOUR,
    MINUTE,
    SECOND,
    TEXT
  }

  /**
   * What stands for one of Spark's date functions, which refuse numbers, over a column of times.
   */
  static Optional<Expression> replacing(Expression function, LogicalPlan operator) {
    Part part = PARTS.get(function.getClass());
    if (part == null || !function.childrenResolved()) {
      return Optional.empty();
    }
    Expression count = function.children().head();
    Optional<TimeUnits> units = ColumnFacts.counts(count);
    units.ifPresent(each -> ColumnFacts.checkUnions(operator, each));
    String name = part.name().toLowerCase(Locale.ROOT);
    return units.map(
        each ->
            new Call(name, DataTypes.IntegerType, new CalendarField(part, each), List.of(count)));
  }

  /** Builds {@code cf_format}. Timestamps print as ever, so one query serves every calendar. */
  static Expression format(List<Expression> arguments) {
    if (arguments.size() == 1 && arguments.get(0).dataType() instanceof DatetimeType) {
      return new Cast(arguments.get(0), DataTypes.StringType, Option.empty(), EvalMode.LEGACY());
    }
    Optional<TimeUnits> units = Optional.empty();
    if (arguments.size() == 1) {
      units = ColumnFacts.counts(arguments.get(0));
    } else if (arguments.size() == 3
        && arguments.get(0).dataType() instanceof NumericType
        && arguments.stream().skip(1).allMatch(Expression::foldable)) {
      units =
          TimeUnits.of(
              "" + Foldables.valueOf(arguments.get(1)), "" + Foldables.valueOf(arguments.get(2)));
    }
    return new Call(
        FORMAT,
        DataTypes.StringType,
        new CalendarField(Part.TEXT, units.orElseThrow(CalendarField::noUnits)),
        arguments.subList(0, 1));
  }

  @Override
  public void apply(Frame frame) {
    double count = frame.getDouble(0);
    if (Double.isNaN(count)) {
      return;
    }
    long time = units.micros(count);
    if (part == Part.TEXT) {
      frame.returnObject(UTF8String.fromString(CfDates.format(time, units.calendar())));
      return;
    }
    long day = Math.floorDiv(time, CfDates.DAY);
    long clock = Math.floorMod(time, CfDates.DAY);
    CfCalendar calendar = units.calendar();
    frame.returnLong(
        switch (part) {
          case YEAR -> calendar.day(day).year();
          case QUARTER -> (calendar.day(day).month() + 2) / 3;
          case MONTH -> calendar.day(day).month();
          case DAY -> calendar.day(day).day();
          case DAYOFYEAR -> calendar.dayOfYear(day);
          case HOUR -> clock / MINUTE / 60;
          case MINUTE -> clock / MINUTE % 60;
          default -> clock % MINUTE / CfDates.SECOND;
        });
  }

  private static ArrayException noUnits() {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "cf_format needs a column of times from a file, or a number with constant units and a"
            + " calendar, as in cf_format(t, 'days since 2000-01-01', 'noleap').");
  }
}
