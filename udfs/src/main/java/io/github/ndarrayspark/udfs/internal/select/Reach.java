package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.call.Call;
import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.expressions.ElementAt;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Slice;

/** Finds how far into an array an expression looks, so that a reader can leave out the rest. */
public final class Reach {
  private Reach() {}

  /**
   * A number n such that {@code use} gives the same answer, or error, when the array that is its
   * first child is cut to n items. Empty if none is known.
   */
  public static OptionalInt of(Expression use) {
    if (use instanceof IsNull || use instanceof IsNotNull) {
      return OptionalInt.of(1);
    }
    if (use instanceof GetArrayItem item) {
      return count(constant(item.ordinal(), 0) + 1);
    }
    if (use instanceof ElementAt item) {
      return count(constant(item.right(), 1));
    }
    if (use instanceof Slice slice) {
      return count(constant(slice.start(), 1) + constant(slice.length(), 1) - 1);
    }
    if (use instanceof Call call && call.kernel() instanceof Select select) {
      return ofSelector(select.axes().get(0), call.arguments(), select.dialect().base());
    }
    if (use instanceof Call call
        && call.prettyName().equals("rowAt")
        && call.arguments().size() == 2) {
      return count(constant(call.arguments().get(1), 0) + 1);
    }
    return OptionalInt.empty();
  }

  private static OptionalInt ofSelector(AxisSelector axis, List<Expression> arguments, int base) {
    if (axis.form() == AxisSelector.Form.INDEX) {
      return count(constant(arguments.get(axis.first()), base) - base + 1);
    }
    if (axis.form() != AxisSelector.Form.RANGE || axis.last() == AxisSelector.ABSENT) {
      return OptionalInt.empty();
    }
    long from =
        axis.first() == AxisSelector.ABSENT ? base : constant(arguments.get(axis.first()), base);
    return count(Math.max(from + 1, constant(arguments.get(axis.last()), base)) - base);
  }

  /**
   * The value of an integer literal of at least {@code least}. Anything else may count from the
   * end, and gives a number beyond every array.
   */
  private static long constant(Expression value, int least) {
    return value instanceof Literal literal
            && literal.value() instanceof Number number
            && number.longValue() >= least
            && number.longValue() <= Integer.MAX_VALUE
        ? number.longValue()
        : 2L * Integer.MAX_VALUE;
  }

  private static OptionalInt count(long items) {
    return items > Integer.MAX_VALUE ? OptionalInt.empty() : OptionalInt.of((int) items);
  }
}
