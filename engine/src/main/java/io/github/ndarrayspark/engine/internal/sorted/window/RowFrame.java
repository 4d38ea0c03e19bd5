package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import java.io.Serializable;

/**
 * The rows that a function looks at, as offsets from the current row that are both included.
 *
 * @param byRows whether offsets count rows, rather than units of the order key
 */
public record RowFrame(boolean byRows, long lower, long upper) implements Serializable {
  /** Whether it starts with the partition. */
  public boolean isRunning() {
    return lower == Frames.UNBOUNDED_PRECEDING;
  }

  /** Whether it is the partition. */
  public boolean isWhole() {
    return isRunning() && upper == Frames.UNBOUNDED_FOLLOWING;
  }

  /** How far back rows must be at hand. A running frame has taken in those before its end. */
  long back() {
    return Math.max(0, -(isRunning() ? upper : lower));
  }

  long ahead() {
    return Math.max(0, upper);
  }
}
