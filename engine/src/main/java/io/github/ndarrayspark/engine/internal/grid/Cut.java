package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
import java.util.List;
import java.util.function.Predicate;

/**
 * A region in two parts.
 *
 * @param waste the work of both, over that of the whole
 */
record Cut(Region low, Region high, double lowWork, double highWork, double waste) {
  /** Cuts that waste less than this are as good as free. */
  static final double FREE = 1.02;

  /** The cut that wastes least and is most even, of those that help; or null if none does. */
  static Cut best(Grid grid, Region region, Predicate<Cut> helps) {
    double whole = Math.max(Double.MIN_NORMAL, grid.work(region));
    Cut best = null;
    for (int axis = 0; axis < region.rank(); axis++) {
      long first = region.first(axis);
      long last = region.last(axis);
      if (first == last) {
        continue;
      }
      for (long key : grid.borders(axis, first, last).distinct().toArray()) {
        List<Region> parts = region.cut(axis, key);
        double low = grid.work(parts.get(0));
        double high = grid.work(parts.get(1));
        Cut cut = new Cut(parts.get(0), parts.get(1), low, high, (low + high) / whole);
        if ((best == null || cut.cost() < best.cost()) && helps.test(cut)) {
          best = cut;
        }
      }
    }
    return best;
  }

  /** The best cut after which the grid holds less, or which at least leaves out empty space. */
  static Cut shrinking(Grid grid, Region region) {
    double state = grid.state(region);
    return best(
        grid,
        region,
        cut ->
            Math.min(cut.lowWork, cut.highWork) == 0
                || Math.min(grid.state(cut.low), grid.state(cut.high)) < 0.75 * state);
  }

  /** The key that halves a range. */
  static long middle(long first, long last) {
    return first + ((last - first) >>> 1) + 1;
  }

  private double cost() {
    return waste + 0.2 * Math.max(lowWork, highWork) / Math.max(1, lowWork + highWork);
  }
}
