package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.grid.Framed;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.CurrentRow$;
import org.apache.spark.sql.catalyst.expressions.DateAdd;
import org.apache.spark.sql.catalyst.expressions.DateAddYMInterval;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExtractANSIIntervalDays;
import org.apache.spark.sql.catalyst.expressions.RowFrame$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.SpecialFrameBoundary;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.TimestampAddYMInterval;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnboundedFollowing$;
import org.apache.spark.sql.catalyst.expressions.UnboundedPreceding$;
import org.apache.spark.sql.types.CalendarIntervalType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.YearMonthIntervalType;

/**
 * Reads the ends of a window's frames.
 *
 * @param hasTies whether two cells of a partition may have the same place in its order
 */
record WindowBounds(Relation input, List<SortOrder> orders, boolean hasTies, String zone) {
  static final Framed.Bound CURRENT = new Framed.Bound(0, null);
  static final Framed.Bound END = new Framed.Bound(Frames.UNBOUNDED_FOLLOWING, null);

  Framed.Bound of(SpecifiedWindowFrame frame, Expression end) {
    if (end.equals(UnboundedPreceding$.MODULE$)) {
      return new Framed.Bound(Frames.UNBOUNDED_PRECEDING, null);
    } else if (end.equals(UnboundedFollowing$.MODULE$)) {
      return END;
    }
    boolean isCurrent = end.equals(CurrentRow$.MODULE$);
    if (frame.frameType().equals(RowFrame$.MODULE$)) {
      return isCurrent ? CURRENT : new Framed.Bound(((Number) end.eval(null)).longValue(), null);
    } else if (!isCurrent) {
      return new Framed.Bound(
          0, input.formula(plus(key(), orders.get(0).isAscending() ? end : new UnaryMinus(end))));
    }
    boolean hasOffset =
        !(frame.lower() instanceof SpecialFrameBoundary
            && frame.upper() instanceof SpecialFrameBoundary);
    return hasOffset ? new Framed.Bound(0, input.formula(key())) : peers();
  }

  /** The end of the cells that have the current one's place in the order. */
  Framed.Bound peers() {
    return hasTies ? new Framed.Bound(0, input.formula(key())) : CURRENT;
  }

  private Expression key() {
    if (orders.size() != 1 || !Values.hasKeys(Schemas.toType(orders.get(0).dataType()))) {
      throw new Declined("the window's order has ties, and is not by one number or time");
    }
    return input.resolve(orders.get(0).child());
  }

  /** The sum that Spark's own frames compare keys with. */
  private Expression plus(Expression key, Expression offset) {
    DataType type = key.dataType();
    DataType distance = offset.dataType();
    boolean isDate = type.equals(DataTypes.DateType);
    scala.Option<String> inZone = scala.Option.apply(zone);
    if (type instanceof NumericType && !(type instanceof DecimalType) && type.equals(distance)) {
      return new Add(key, offset);
    } else if (isDate && distance.equals(DataTypes.IntegerType)) {
      return new DateAdd(key, offset);
    } else if (distance instanceof YearMonthIntervalType && (isDate || isTimestamp(type))) {
      return isDate
          ? new DateAddYMInterval(key, offset)
          : new TimestampAddYMInterval(key, offset, inZone);
    } else if (isDate && distance instanceof DayTimeIntervalType) {
      return new DateAdd(key, new ExtractANSIIntervalDays(offset));
    } else if (isTimestamp(type)
        && (distance instanceof DayTimeIntervalType || distance instanceof CalendarIntervalType)) {
      return TimeShim.plus(key, offset, inZone);
    }
    throw new Declined("a frame is measured in " + distance.sql() + " along " + type.sql());
  }

  private static boolean isTimestamp(DataType type) {
    return type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType);
  }
}
