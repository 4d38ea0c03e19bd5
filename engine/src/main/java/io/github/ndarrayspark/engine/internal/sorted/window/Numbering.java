package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.function.BiFunction;

/** The functions that number a partition's rows. */
public enum Numbering implements WindowFunction {
  ROW_NUMBER,
  RANK,
  DENSE_RANK;

  /** Ranks look at no other row, but go by the order key. */
  @Override
  public RowFrame frame() {
    return new RowFrame(true, 0, 0);
  }

  @Override
  public BiFunction<Span, Arena, Series> open() {
    return new Counter(this);
  }

  private static final class Counter implements BiFunction<Span, Arena, Series> {
    private final Numbering kind;
    private long rows;
    private long number;
    private long key;

    Counter(Numbering kind) {
      this.kind = kind;
    }

    @Override
    public Series apply(Span span, Arena arena) {
      Lane out = arena.lane(false, span.rows());
      span.forEachPartition(
          (first, stop, from, to) -> {
            if (span.startsPartition(from)) {
              rows = 0;
              number = 0;
            }
            for (int row = from; row < to; row++) {
              out.longs[row - span.from()] = next(span, row);
            }
          });
      return SeriesFactory.of(DType.INT32, out, span.rows());
    }

    private long next(Span span, int row) {
      rows++;
      if (kind == ROW_NUMBER) {
        return rows;
      }
      if (rows == 1 || span.key(row) != key) {
        key = span.key(row);
        number = kind == RANK ? rows : number + 1;
      }
      return number;
    }
  }
}
