package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Changes;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Piece;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;

/**
 * Runs a {@link Slide}. It holds only the batches that frames reach, and waits until at least about
 * as many rows are due as surround them, so the cost of a row does not grow with the frames.
 */
final class Slider implements RowBlocks {
  private final Slide slide;
  private final RowBlocks source;
  private final List<BiFunction<Span, Arena, Series>> functions;
  private final Span span = new Span();
  private final Changes partitions;
  private final Changes peers;
  private final Arena.Pool pool = new Arena.Pool();
  private final Deque<RowBlock> ready = new ArrayDeque<>();
  private final long rowsBack;
  private final long rowsAhead;

  /** Negative if no frame goes by range. */
  private final long rangeBack;

  private final long rangeAhead;
  private final boolean needsKeys;
  private Lane keys;
  private long peerGroups;
  private boolean isExhausted;

  Slider(Slide slide, RowBlocks source) {
    this.slide = slide;
    this.source = source;
    this.functions = slide.functions().stream().map(WindowFunction::open).toList();
    this.partitions = new Changes(slide.partition());
    this.peers = new Changes(slide.order());
    this.rowsBack = Math.max(0, furthest(true, RowFrame::back));
    this.rowsAhead = furthest(true, RowFrame::ahead);
    this.rangeBack = furthest(false, RowFrame::back);
    this.rangeAhead = furthest(false, RowFrame::ahead);
    this.needsKeys =
        rangeBack >= 0
            || slide.functions().contains(Numbering.RANK)
            || slide.functions().contains(Numbering.DENSE_RANK);
  }

  @Override
  public RowBlock next() {
    if (ready.isEmpty()) {
      int end = settle();
      if (end > span.to()) {
        compute(end);
        span.dropBefore(firstNeeded());
      }
    }
    return ready.poll();
  }

  private long furthest(boolean byRows, ToLongFunction<RowFrame> reach) {
    return slide.functions().stream()
        .map(WindowFunction::frame)
        .filter(frame -> frame.byRows() == byRows)
        .mapToLong(reach)
        .max()
        .orElse(-1);
  }

  /** Reads until enough batches have all their frames at hand, and returns where those end. */
  private int settle() {
    int end = span.to();
    while (true) {
      while (end < span.length() && isSettled(batchEnd(end) - 1)) {
        end = batchEnd(end);
      }
      int due = end - span.to();
      if (isExhausted || (due > 0 && due >= span.to() && 2L * due >= span.length() - end)) {
        return end;
      }
      pull();
    }
  }

  private int batchEnd(int row) {
    return (int) (span.held().get(span.indexOf(row)).end() - span.base());
  }

  private boolean isSettled(int row) {
    int last = span.length() - 1;
    if (isExhausted || span.partitionStart(last) > row) {
      return true;
    }
    return last - row >= rowsAhead && (rangeAhead < 0 || isFurther(row, last, rangeAhead));
  }

  /** Whether the keys of two rows of a partition are more than a distance apart. */
  private boolean isFurther(int earlier, int later, long distance) {
    return Long.compareUnsigned(span.key(later) - span.key(earlier), distance) > 0;
  }

  private void pull() {
    RowBlock batch = source.next();
    isExhausted = batch == null;
    if (batch != null) {
      span.append(batch, partitions.in(batch), needsKeys ? keysOf(batch) : null);
    }
  }

  /** The order column with the least long for NULL, or else numbers that tell peers apart. */
  private long[] keysOf(RowBlock batch) {
    if (slide.hasDistances()) {
      keys = batch.column(slide.order().get(0)).load(0, keys);
      for (int row = 0; keys.nulls.mayHaveAny() && row < batch.rows(); row++) {
        keys.longs[row] = keys.nulls.get(row) ? Frames.NULL_KEY : keys.longs[row];
      }
      return keys.longs;
    }
    keys = Lane.reuse(keys, false, batch.rows());
    long[] changes = peers.in(batch);
    for (int row = 0; row < batch.rows(); row++) {
      peerGroups += (changes[row >>> 6] >>> row) & 1;
      keys.longs[row] = peerGroups;
    }
    return keys.longs;
  }

  private void compute(int end) {
    span.reach(end);
    Arena arena = pool.take();
    span.held().forEach(each -> arena.adopt(each.batch().arena().retain()));
    List<Series> results = functions.stream().map(each -> each.apply(span, arena)).toList();
    for (int index = span.indexOf(span.from()), row = 0; row < span.rows(); index++) {
      RowBlock batch = span.held().get(index).batch();
      List<Series> columns = new ArrayList<>(batch.columns());
      for (Series result : results) {
        columns.add(SeriesFactory.splice(List.of(new Piece(result, row, row + batch.rows()))));
      }
      ready.add(new RowBlock(columns, batch.rows(), arena.retain()));
      row += batch.rows();
    }
    arena.release();
  }

  /** The first row that the frame of a row yet to come may reach. */
  private int firstNeeded() {
    int last = span.to() - 1;
    int start = span.partitionStart(last);
    int first = (int) Math.max(start, span.to() - rowsBack);
    while (rangeBack >= 0 && first > start && !isFurther(first - 1, last, rangeBack)) {
      first--;
    }
    return first;
  }
}
