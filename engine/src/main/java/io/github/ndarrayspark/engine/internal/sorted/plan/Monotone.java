package io.github.ndarrayspark.engine.internal.sorted.plan;

import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.TimeZoneAwareExpression;
import org.apache.spark.sql.catalyst.expressions.TimestampToLongBase;
import org.apache.spark.sql.catalyst.expressions.ToTimestamp;
import org.apache.spark.sql.catalyst.expressions.TruncDate;
import org.apache.spark.sql.catalyst.expressions.TruncTimestamp;
import org.apache.spark.sql.catalyst.expressions.Year;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** Finds the functions of one value that never decrease, and are NULL only for NULL. */
final class Monotone {
  private Monotone() {}

  /** The argument of such a function, or null for any other expression. */
  static Expression argumentOf(Expression function) {
    if (function instanceof TimeZoneAwareExpression zoned && !keepsDates(zoned)) {
      return null;
    } else if (function instanceof Cast cast) {
      return keepsOrder(cast.child().dataType(), cast.dataType()) ? cast.child() : null;
    } else if (function instanceof TruncTimestamp trunc) {
      return trunc.format() instanceof Literal ? trunc.timestamp() : null;
    } else if (function instanceof TruncDate trunc) {
      return trunc.format() instanceof Literal ? trunc.date() : null;
    } else if (function instanceof ToTimestamp seconds) {
      return seconds.left().dataType() instanceof TimestampType ? seconds.left() : null;
    }
    return function instanceof TimestampToLongBase || function instanceof Year
        ? function.children().head()
        : null;
  }

  private static boolean keepsOrder(DataType from, DataType to) {
    if (from instanceof TimestampType) {
      return to instanceof DateType || to instanceof LongType || to instanceof DoubleType;
    } else if (from instanceof TimestampNTZType) {
      return to instanceof DateType;
    }
    return (from instanceof DateType && to instanceof TimestampType)
        || (from instanceof IntegerType && to instanceof LongType);
  }

  /** False where clocks have been set back across midnight, as in St. John's until 2011. */
  private static boolean keepsDates(TimeZoneAwareExpression function) {
    return function.timeZoneId().isEmpty()
        || function.zoneId().getRules().getTransitions().stream()
            .noneMatch(
                change ->
                    change
                        .getDateTimeAfter()
                        .toLocalDate()
                        .isBefore(change.getDateTimeBefore().minusNanos(1).toLocalDate()));
  }
}
