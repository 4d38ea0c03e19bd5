package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * A function of each cell's frame in its series.
 *
 * @param argument DOUBLE for averages and spreads; DOUBLE or BIGINT for sums; null for ranks
 */
public record Framed(Kind kind, Formula argument, Bound lower, Bound upper)
    implements Serializable {
  /** What it computes. */
  public enum Kind {
    COUNT,
    SUM,
    /** A sum of whole numbers that fails where it overflows. */
    EXACT_SUM,
    AVG,
    VAR_SAMP,
    VAR_POP,
    STDDEV_SAMP,
    STDDEV_POP,
    MIN,
    MAX,
    FIRST,
    LAST,
    FIRST_KNOWN,
    LAST_KNOWN,
    /** One more than the cells before the frame. */
    RANK,
    /** How many frames have started in the series. */
    DENSE_RANK
  }

  /**
   * One end of a frame, which it includes.
   *
   * @param rows the distance in cells, as {@link Frames} takes it, if there is no value
   * @param value what the series' one order key reaches there; or null
   */
  public record Bound(long rows, Formula value) implements Serializable {}

  DType type() {
    return switch (kind) {
      case COUNT -> DType.INT64;
      case RANK, DENSE_RANK -> DType.INT32;
      default -> Schemas.toType(argument.type());
    };
  }

  Function<Partitions, Column> open(List<Sweep.Order> order) {
    return new FrameWalker(this, order)::walk;
  }
}
