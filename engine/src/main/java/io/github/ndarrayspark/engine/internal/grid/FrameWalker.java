package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.frame.Sliding;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.util.MathUtils;

/** Computes a {@link Framed} function for one {@link Partitions} after another. */
final class FrameWalker {
  private final Framed function;
  private final Function<Batch, Column> argument;
  private final Sweep.Order order;

  /** The order key, and its values at the frame's ends; each null where frames count rows. */
  private final List<Function<Batch, Column>> range;

  private final Frames frames = new Frames();
  private final Sliding sliding = new Sliding();
  private final Scratch scratch = new Scratch();
  private int[] framedStarts;

  FrameWalker(Framed function, List<Sweep.Order> orders) {
    this.function = function;
    this.argument = function.argument() == null ? null : function.argument().open();
    boolean byValue = function.lower().value() != null || function.upper().value() != null;
    this.order = byValue ? orders.get(0) : null;
    this.range =
        Stream.of(
                byValue ? order.value() : null, function.lower().value(), function.upper().value())
            .map(formula -> formula == null ? null : formula.open())
            .toList();
  }

  Column walk(Partitions series) {
    scratch.reclaim();
    frame(series);
    if (argument == null) {
      return Column.of(ranks(series.starts()));
    }
    Vector values = argument.apply(series.cells()).flat(series.cells().rows(), scratch);
    return switch (function.kind()) {
      case FIRST, LAST, FIRST_KNOWN, LAST_KNOWN -> new Column(values, picks(values), true);
      default -> Column.of(aggregate(values));
    };
  }

  private void frame(Partitions series) {
    int[] starts = series.starts();
    if (order == null) {
      if (!Arrays.equals(starts, framedStarts)) {
        framedStarts = starts;
        frames.clear();
        for (int i = 0; i + 1 < starts.length; i++) {
          frames.addRows(
              starts[i], starts[i + 1], function.lower().rows(), function.upper().rows());
        }
      }
      return;
    }
    long[] keys = keys(0, series.cells());
    long[] lows = keys(1, series.cells());
    long[] highs = keys(2, series.cells());
    frames.clear();
    for (int i = 0; i + 1 < starts.length; i++) {
      int stop = starts[i + 1];
      int start = starts[i];
      int end = highs == null ? stop : start;
      for (int row = start; row < stop; row++) {
        while (lows != null && start < stop && keys[start] < lows[row]) {
          start++;
        }
        while (end < stop && keys[end] <= highs[row]) {
          end++;
        }
        frames.add(start, end);
      }
    }
  }

  private long[] keys(int which, Batch cells) {
    if (range.get(which) == null) {
      return null;
    }
    Vector values = range.get(which).apply(cells).flat(cells.rows(), scratch);
    return SeriesMaker.directed(Values.keys(values), values, order);
  }

  private Vector ranks(int[] starts) {
    int[] ranks = scratch.ints(frames.count());
    for (int i = 0; i + 1 < starts.length; i++) {
      for (int row = starts[i], distinct = 0; row < starts[i + 1]; row++) {
        distinct += frames.start(row) == row ? 1 : 0;
        ranks[row] =
            function.kind() == Framed.Kind.RANK ? frames.start(row) - starts[i] + 1 : distinct;
      }
    }
    return new IntVector(DType.INT32, ranks, frames.count(), null);
  }

  /** The position that each frame takes its value from, or -1. */
  private int[] picks(Vector values) {
    Framed.Kind kind = function.kind();
    boolean skipsNulls = kind == Framed.Kind.FIRST_KNOWN || kind == Framed.Kind.LAST_KNOWN;
    int[] picks = scratch.ints(frames.count());
    for (int row = 0, seen = 0, known = -1; row < frames.count(); row++) {
      int start = frames.start(row);
      int end = frames.end(row);
      if (kind == Framed.Kind.FIRST || kind == Framed.Kind.FIRST_KNOWN) {
        known = Math.max(known, start);
        while (skipsNulls && known < end && values.isNull(known)) {
          known++;
        }
      } else {
        for (seen = Math.max(seen, skipsNulls ? start : end - 1); seen < end; seen++) {
          known = skipsNulls && values.isNull(seen) ? known : seen;
        }
      }
      picks[row] = known >= start && known < end ? known : -1;
    }
    return picks;
  }

  private Vector aggregate(Vector values) {
    Framed.Kind kind = function.kind();
    int count = frames.count();
    sliding.over(frames, values.validity());
    if (kind == Framed.Kind.COUNT) {
      long[] counts = scratch.longs(count);
      sliding.count(counts);
      return new LongVector(DType.INT64, counts, count, null);
    }
    boolean ofSample = kind == Framed.Kind.VAR_SAMP || kind == Framed.Kind.STDDEV_SAMP;
    long[] validity = sliding.validity(ofSample ? 2 : 1, Bits.none(count));
    if (values instanceof DoubleVector doubles) {
      return new DoubleVector(DType.FLOAT64, ofDoubles(doubles.values()), count, validity);
    }
    long[] results = new long[count];
    if (kind == Framed.Kind.MIN) {
      sliding.min(Values.keys(values), results);
    } else if (kind == Framed.Kind.MAX) {
      sliding.max(Values.keys(values), results);
    } else if (!sliding.sum(Values.keys(values), results) && kind == Framed.Kind.EXACT_SUM) {
      long unused = MathUtils.addExact(Long.MAX_VALUE, 1L); // Throws Spark's own error.
    }
    return Values.ofKeys(values.type(), results, validity);
  }

  private double[] ofDoubles(double[] values) {
    double[] results = scratch.doubles(frames.count());
    Framed.Kind kind = function.kind();
    switch (kind) {
      case AVG -> sliding.avg(values, results);
      case MIN -> sliding.min(values, results);
      case MAX -> sliding.max(values, results);
      case VAR_SAMP, STDDEV_SAMP -> sliding.varianceOfSample(values, results);
      case VAR_POP, STDDEV_POP -> sliding.varianceOfPopulation(values, results);
      default -> sliding.sum(values, results);
    }
    if (kind == Framed.Kind.STDDEV_SAMP || kind == Framed.Kind.STDDEV_POP) {
      sliding.squareRoots(results);
    }
    return results;
  }
}
