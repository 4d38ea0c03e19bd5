package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Call;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Literal;

/**
 * A subscript of one axis whose positions are constants that count from the start.
 *
 * @param from counted from 0
 * @param to excluded, or {@link #END}
 * @param isStrict whether an index past the end is an error
 */
public record Stretch(int from, int to, boolean isIndex, boolean isStrict, Dialect dialect) {
  public static final int END = Integer.MAX_VALUE;

  /** The positions that a call takes of its first argument, if it is such a subscript. */
  public static Optional<Stretch> of(Call call) {
    if (!(call.kernel() instanceof Select select) || select.axes().size() > 1) {
      return Optional.empty();
    }
    AxisSelector axis = select.axes().get(0);
    boolean isIndex = axis.form() == AxisSelector.Form.INDEX;
    int base = select.dialect().base();
    int from = axis.first() == AxisSelector.ABSENT ? 0 : position(call, axis.first(), base);
    int open = isIndex ? from + 1 : END;
    int to = axis.last() == AxisSelector.ABSENT ? open : position(call, axis.last(), base);
    return from < 0 || to < 0
        ? Optional.empty()
        : Optional.of(new Stretch(from, to, isIndex, select.strict(), select.dialect()));
  }

  /** Negative for anything but a constant position. */
  private static int position(Call call, int argument, int base) {
    return call.arguments().get(argument) instanceof Literal literal
            && literal.value() instanceof Number number
            && number.longValue() >= base
            && number.longValue() < END
        ? number.intValue() - base
        : -1;
  }
}
