package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.format.internal.vector.Values;
import org.apache.spark.sql.catalyst.util.MathUtils;

/** One statistic of values that only ever come, by the same steps as Spark's aggregates. */
final class RunningStatistic {
  private final Statistic statistic;
  private final double alpha;
  private long count;
  private double real;
  private long whole;
  private boolean isNull;
  private double meanX;
  private double meanY;

  RunningStatistic(Statistic statistic, double alpha) {
    this.alpha = alpha;
    this.statistic = statistic;
  }

  void reset() {
    count = 0;
    real = 0;
    whole = 0;
    isNull = false;
    meanX = 0;
    meanY = 0;
  }

  void add(Lane x, Lane y, int from, int to) {
    for (int at = from; at < to; at++) {
      if (statistic.takesNulls() || !x.nulls.get(at)) {
        count++;
        add(x, y, at);
      }
    }
  }

  void write(Lane out, int row) {
    if (isNull || count < statistic.fewestValues()) {
      out.nulls.set(row);
    } else if (!out.isFloating()) {
      out.longs[row] = statistic == Statistic.COUNT ? count : whole;
    } else {
      out.doubles[row] =
          switch (statistic) {
            case AVG, VAR_POP -> real / (double) count;
            case VAR_SAMP -> real / (double) (count - 1);
            case STDDEV_POP -> Math.sqrt(real / (double) count);
            case STDDEV_SAMP -> Math.sqrt(real / (double) (count - 1));
            default -> real;
          };
    }
  }

  private void add(Lane x, Lane y, int at) {
    switch (statistic) {
      case COUNT -> {}
      case SUM, AVG -> {
        if (x.isFloating()) {
          real += x.doubles[at];
        } else {
          whole += x.longs[at];
        }
      }
      case CHECKED_SUM -> whole = MathUtils.addExact(whole, x.longs[at]);
      case VAR_SAMP, VAR_POP, STDDEV_SAMP, STDDEV_POP -> {
        double distance = x.doubles[at] - meanX;
        double step = distance / (double) count;
        meanX += step;
        real += distance * (distance - step);
      }
      case CO_DEVIATIONS -> {
        double distance = x.doubles[at] - meanX;
        meanX += distance / (double) count;
        meanY += (y.doubles[at] - meanY) / (double) count;
        real += distance * (y.doubles[at] - meanY);
      }
      case EMA ->
          real =
              count == 1 || alpha == 1 ? x.doubles[at] : alpha * x.doubles[at] + (1 - alpha) * real;
      case MIN -> takeIf(count == 1 || x.key(at) < key(x), x, at);
      case MAX -> takeIf(count == 1 || x.key(at) > key(x), x, at);
      case FIRST, FIRST_PRESENT -> takeIf(count == 1, x, at);
      case LAST, LAST_PRESENT -> takeIf(true, x, at);
    }
  }

  private long key(Lane kind) {
    return kind.isFloating() ? Values.key(real) : whole;
  }

  private void takeIf(boolean condition, Lane x, int at) {
    if (!condition) {
      return;
    }
    isNull = x.nulls.get(at);
    if (x.isFloating()) {
      real = x.doubles[at];
    } else {
      whole = x.longs[at];
    }
  }
}
