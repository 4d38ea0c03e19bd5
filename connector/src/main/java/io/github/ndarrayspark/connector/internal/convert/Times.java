package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.ArrayException;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;

/** Reads points in time as users write them. */
public final class Times {
  private Times() {}

  /** Epoch microseconds of epoch milliseconds, or of a timestamp in the session's time zone. */
  public static long micros(SparkSession spark, String text) {
    String trimmed = text.trim();
    if (trimmed.matches("[+-]?[0-9]{1,19}")) {
      return microsOfMillis(
          new BigInteger(trimmed)
              .min(BigInteger.valueOf(Long.MAX_VALUE))
              .max(BigInteger.valueOf(Long.MIN_VALUE))
              .longValue());
    }
    ZoneId zone = DateTimeUtils.getZoneId(spark.sessionState().conf().sessionLocalTimeZone());
    Option<Object> parsed = DateTimeUtils.stringToTimestamp(UTF8String.fromString(trimmed), zone);
    if (parsed.isEmpty()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "'%s' is not a time. Give epoch milliseconds, or a timestamp such as '2024-01-31 12:00:00'."
              .formatted(text));
    }
    return (Long) parsed.get();
  }

  /** Stops at the ends of the range instead of overflowing. */
  public static long microsOfMillis(long millis) {
    return TimeUnit.MILLISECONDS.toMicros(millis);
  }

  public static long millisOfMicros(long micros) {
    return Math.floorDiv(micros, 1000);
  }
}
