package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.frame.Sliding;
import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.catalyst.util.MathUtils;

/** Runs an aggregate over frames whose both ends move. */
final class Moving implements BiFunction<Span, Arena, Series> {
  private final Aggregated function;

  Moving(Aggregated function) {
    this.function = function;
  }

  @Override
  public Series apply(Span span, Arena arena) {
    Results results = new Results(function.type(), span.rows(), arena);
    List<Series> inputs = function.inputs().stream().map(span::column).toList();
    Series input = inputs.get(0);
    Frames frames = span.frames(function.frame());
    for (int level = 0; level < input.shape().width(); level++) {
      Lane x = span.load(0, input, level);
      Lane y = inputs.size() == 1 ? x : span.load(1, inputs.get(1), level);
      slide(function.statistic(), span, frames, x, y, results.lane(level, 0));
    }
    if (input.isArray()) {
      Lane sizes = span.load(0, input, Series.SIZES);
      slide(Statistic.MAX, span, frames, sizes, sizes, results.lane(Series.SIZES, 0));
    }
    return results.build();
  }

  private static void slide(
      Statistic statistic, Span span, Frames frames, Lane x, Lane y, Lane out) {
    long[] validity = statistic.takesNulls() ? null : x.nulls.validity(span.length());
    Sliding sliding = span.sliding().over(frames, validity);
    long[] filled = sliding.validity(statistic.fewestValues(), Bits.none(frames.count()));
    out.nulls.addMissing(filled, 0, frames.count(), 0);
    switch (statistic) {
      case COUNT -> sliding.count(out.longs);
      case SUM, CHECKED_SUM -> {
        if (x.isFloating()) {
          sliding.sum(x.doubles, out.doubles);
        } else if (!sliding.sum(x.longs, out.longs) && statistic == Statistic.CHECKED_SUM) {
          MathUtils.addExact(Long.MAX_VALUE, 1L); // Raises Spark's own error.
        }
      }
      case AVG -> sliding.avg(x.doubles, out.doubles);
      case VAR_SAMP, STDDEV_SAMP -> sliding.varianceOfSample(x.doubles, out.doubles);
      case VAR_POP, STDDEV_POP -> sliding.varianceOfPopulation(x.doubles, out.doubles);
      case CO_DEVIATIONS -> sliding.coDeviations(x.doubles, y.doubles, out.doubles);
      case EMA -> throw new IllegalArgumentException("An exponential average has no moving start");
      case MIN, MAX -> extreme(sliding, statistic == Statistic.MIN, x, out);
      case FIRST, FIRST_PRESENT -> pick(sliding::first, frames, x, out);
      case LAST, LAST_PRESENT -> pick(sliding::last, frames, x, out);
    }
    if (statistic == Statistic.STDDEV_SAMP || statistic == Statistic.STDDEV_POP) {
      sliding.squareRoots(out.doubles);
    }
  }

  private static void extreme(Sliding sliding, boolean isLeast, Lane x, Lane out) {
    if (x.isFloating() && isLeast) {
      sliding.min(x.doubles, out.doubles);
    } else if (x.isFloating()) {
      sliding.max(x.doubles, out.doubles);
    } else if (isLeast) {
      sliding.min(x.longs, out.longs);
    } else {
      sliding.max(x.longs, out.longs);
    }
  }

  private static void pick(IntUnaryOperator position, Frames frames, Lane x, Lane out) {
    for (int row = 0; row < frames.count(); row++) {
      if (!out.nulls.get(row)) {
        int at = position.applyAsInt(row);
        out.putValue(row, x, at);
        if (x.nulls.get(at)) {
          out.nulls.set(row);
        }
      }
    }
  }
}
