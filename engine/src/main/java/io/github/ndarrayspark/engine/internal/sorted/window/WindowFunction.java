package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import java.io.Serializable;
import java.util.function.BiFunction;

/** One result of a window, as it is sent to tasks. */
public sealed interface WindowFunction extends Serializable permits Shift, Numbering, Aggregated {
  RowFrame frame();

  /** Gives the results for one span's rows after another, in memory of the given arena. */
  BiFunction<Span, Arena, Series> open();
}
