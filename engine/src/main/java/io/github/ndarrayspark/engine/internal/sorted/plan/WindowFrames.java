package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.sorted.window.RowFrame;
import org.apache.spark.sql.catalyst.expressions.CurrentRow$;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RowFrame$;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.UnboundedFollowing$;
import org.apache.spark.sql.catalyst.expressions.UnboundedPreceding$;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** Reads the frames of Spark's window expressions. */
final class WindowFrames {
  private static final long DAY_MICROS = 86_400_000_000L;

  private WindowFrames() {}

  /** Null unless it is the whole partition or ends at a whole-numbered distance. */
  static RowFrame of(WindowSpecDefinition spec) {
    if (!(spec.frameSpecification() instanceof SpecifiedWindowFrame given)) {
      return null;
    }
    boolean byRows = given.frameType().equals(RowFrame$.MODULE$);
    DataType key = byRows || spec.orderSpec().isEmpty() ? null : spec.orderSpec().head().dataType();
    Long lower = offset(given.lower(), key);
    Long upper = offset(given.upper(), key);
    if (lower == null || upper == null) {
      return null;
    }
    RowFrame frame = new RowFrame(byRows, lower, upper);
    return frame.isWhole() || upper != Frames.UNBOUNDED_FOLLOWING ? frame : null;
  }

  /** Whether it needs more of the order key than which rows are peers. */
  static boolean hasDistances(RowFrame frame) {
    return !frame.byRows()
        && !frame.isWhole()
        && (frame.upper() != 0 || (frame.lower() != 0 && !frame.isRunning()));
  }

  /** The key's type is null for rows. */
  private static Long offset(Expression bound, DataType key) {
    if (bound.equals(UnboundedPreceding$.MODULE$)) {
      return Frames.UNBOUNDED_PRECEDING;
    } else if (bound.equals(UnboundedFollowing$.MODULE$)) {
      return Frames.UNBOUNDED_FOLLOWING;
    } else if (bound.equals(CurrentRow$.MODULE$)) {
      return 0L;
    } else if (!bound.foldable() || !(bound.eval(null) instanceof Number number)) {
      return null;
    } else {
      long offset = number.longValue();
      boolean isModest = Math.abs((double) offset) < 0x1p62;
      return isModest && (key == null || adds(key, bound.dataType(), offset)) ? offset : null;
    }
  }

  /** Whether Spark moves a key by a distance just by adding their stored numbers. */
  private static boolean adds(DataType key, DataType distance, long offset) {
    if (distance instanceof DayTimeIntervalType) {
      // Whole days are added on the calendar.
      boolean isFixed =
          DateTimeUtils.getZoneId(SQLConf.get().sessionLocalTimeZone()).getRules().isFixedOffset();
      return key instanceof TimestampNTZType
          || (key instanceof TimestampType && (isFixed || Math.abs(offset) < DAY_MICROS));
    }
    return distance instanceof IntegralType
        && (key instanceof IntegralType || key instanceof DateType);
  }
}
