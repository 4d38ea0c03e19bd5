package io.github.ndarrayspark.engine.internal.plan;

import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.TimestampAddInterval;

/** Spark 4.1 renamed the sum of a timestamp and an interval. */
final class TimeShim {
  private TimeShim() {}

  static Expression plus(Expression time, Expression interval, scala.Option<String> zone) {
    return new TimestampAddInterval(time, interval, zone);
  }
}
