package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A statistic over a frame that ends a bounded way off, or that is the whole partition. Arrays are
 * taken level by level, and the result is as long as the frame's longest.
 *
 * @param inputs one column, or two for {@link Statistic#CO_DEVIATIONS}
 * @param alpha the weight of the newest value in {@link Statistic#EMA}
 */
public record Aggregated(
    Statistic statistic, List<Integer> inputs, DType type, RowFrame frame, double alpha)
    implements WindowFunction {
  @Override
  public BiFunction<Span, Arena, Series> open() {
    return frame.isRunning() ? new Cumulative(this) : new Moving(this);
  }
}
