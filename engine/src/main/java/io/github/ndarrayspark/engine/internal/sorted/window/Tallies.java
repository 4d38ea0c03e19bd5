package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import java.util.ArrayList;
import java.util.List;

/** The tallies of one aggregate, one a level, with the rows that they are being given. */
final class Tallies {
  private final Aggregated function;
  private final List<RunningStatistic> levels = new ArrayList<>();
  private final List<Lane> values = new ArrayList<>();
  private final RunningStatistic longest = new RunningStatistic(Statistic.MAX, 0);
  private Lane partners;

  /** Null for scalars. */
  private Lane sizes;

  Tallies(Aggregated function) {
    this.function = function;
  }

  /** Takes the rows that positions refer to from now on. */
  void load(List<Series> inputs) {
    Series input = inputs.get(0);
    while (levels.size() < input.shape().width()) {
      levels.add(new RunningStatistic(function.statistic(), function.alpha()));
      values.add(null);
    }
    for (int level = 0; level < levels.size(); level++) {
      values.set(level, input.load(level, values.get(level)));
    }
    partners = inputs.size() > 1 ? inputs.get(1).load(0, partners) : null;
    sizes = input.isArray() ? input.load(Series.SIZES, sizes) : null;
  }

  void reset() {
    levels.forEach(RunningStatistic::reset);
    longest.reset();
  }

  void add(int from, int to) {
    for (int level = 0; level < levels.size(); level++) {
      levels.get(level).add(values.get(level), partners, from, to);
    }
    if (sizes != null) {
      longest.add(sizes, null, from, to);
    }
  }

  /** Gives some rows the result so far. */
  void write(Results results, int from, int to) {
    for (int level = sizes == null ? 0 : Series.SIZES; level < levels.size(); level++) {
      RunningStatistic tally = level == Series.SIZES ? longest : levels.get(level);
      Lane out = results.lane(level, from);
      for (int row = from; row < to; row++) {
        tally.write(out, row);
      }
    }
  }
}
