package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Piece;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.List;
import java.util.function.BiFunction;

/** A column's value so many rows later, or NULL outside the partition. Nothing is copied. */
public record Shift(int input, int offset) implements WindowFunction {
  @Override
  public RowFrame frame() {
    return new RowFrame(true, offset, offset);
  }

  @Override
  public BiFunction<Span, Arena, Series> open() {
    return (span, arena) -> {
      long[] inside = Bits.none(span.rows());
      span.forEachPartition(
          (first, stop, from, to) -> {
            long start = Math.max(from, (long) first - offset);
            long end = Math.min(to, (long) stop - offset);
            if (start < end) {
              Bits.setRange(inside, (int) start - span.from(), (int) end - span.from());
            }
          });
      int start = span.clamp((long) span.from() + offset);
      List<Piece> pieces = span.pieces(input, start, span.clamp((long) span.to() + offset));
      return SeriesFactory.shift(
          span.type(input),
          span.rows(),
          pieces.isEmpty() ? 0 : start - offset - span.from(),
          pieces,
          Bits.count(inside, span.rows()) == span.rows() ? null : inside);
    };
  }
}
