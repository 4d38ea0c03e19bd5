package io.github.ndarrayspark.extensions.internal.labels;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.cf.CfDates;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import java.time.DateTimeException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import scala.Option;

/**
 * Compares a column of times that are counts with a date of its calendar. The date becomes a bound
 * on the counts, so the comparison prunes as any other does.
 */
final class DateComparison {
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)\\s*[+-]?((\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?[df]?|nan|inf|infinity)\\s*");

  private final Expression column;
  private final TimeUnits units;
  private final long time;

  private DateComparison(Expression column, TimeUnits units, String date) {
    this.column = column;
    this.units = units;
    try {
      this.time = CfDates.parse(date, units.calendar());
    } catch (DateTimeException e) {
      throw new ArrayException(
          ArrayException.Code.INVALID_VALUE,
          "Cannot compare %s with '%s': %s. Give a date of the %s calendar, as in '2000-01-30 12:00'."
              .formatted(column.sql(), date, e.getMessage(), units.calendar().cfName()),
          e);
    }
  }

  /** Nothing unless these are such a column and a date. A number in quotes stays a number. */
  static Optional<DateComparison> of(Expression column, Expression constant, LogicalPlan operator) {
    boolean dated =
        constant.dataType() instanceof StringType || constant.dataType() instanceof DatetimeType;
    if (!dated || !constant.foldable() || !(column.dataType() instanceof NumericType)) {
      return Optional.empty();
    }
    return ColumnFacts.counts(column)
        .flatMap(
            units -> {
              Option<String> zone = Option.apply(SQLConf.get().sessionLocalTimeZone());
              Object text =
                  Foldables.valueOf(
                      new Cast(constant, DataTypes.StringType, zone, EvalMode.LEGACY()));
              if (text == null || NUMBER.matcher(text.toString()).matches()) {
                return Optional.empty();
              }
              ColumnFacts.checkUnions(operator, units);
              return Optional.of(new DateComparison(column, units, text.toString()));
            });
  }

  /** What a comparison means, whose column stands on the left or else on the right. */
  Expression replacing(BinaryComparison comparison, boolean columnFirst) {
    if (comparison instanceof EqualTo) {
      return same();
    } else if (comparison instanceof EqualNullSafe) {
      return new And(new IsNotNull(column), same());
    }
    boolean strict = comparison instanceof LessThan || comparison instanceof GreaterThan;
    boolean less = comparison instanceof LessThan || comparison instanceof LessThanOrEqual;
    return less == columnFirst
        ? new LessThan(column, bound(strict ? time : time + 1))
        : new GreaterThanOrEqual(column, bound(strict ? time + 1 : time));
  }

  Expression same() {
    return new And(
        new GreaterThanOrEqual(column, bound(time)), new LessThan(column, bound(time + 1)));
  }

  /** The least value of the column's type that is not before a time. */
  private Literal bound(long from) {
    double count = units.firstCount(from);
    DataType type = column.dataType();
    if (type.equals(DataTypes.FloatType)) {
      float near = (float) count;
      return new Literal(near < count ? Math.nextUp(near) : near, type);
    } else if (type.equals(DataTypes.IntegerType) && Math.abs(count) < Integer.MAX_VALUE) {
      return new Literal((int) Math.ceil(count), type);
    } else if (type.equals(DataTypes.LongType)) {
      return new Literal((long) Math.ceil(count), type);
    }
    return new Literal(count, DataTypes.DoubleType);
  }
}
