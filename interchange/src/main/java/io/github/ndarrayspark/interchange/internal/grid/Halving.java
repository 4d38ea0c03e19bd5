package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/** Cuts a region into pieces by halving it, leaving out the parts that a filter rejects. */
public final class Halving {
  private final Deque<Hyperslab> pending = new ArrayDeque<>();
  private final Predicate<Hyperslab> wanted;
  private final long maxCells;
  private final List<long[]> units;

  /**
   * Starts cutting.
   *
   * @param units shapes to whose multiples the cuts keep; a later one is used only inside a single
   *     block of the earlier ones, and a block of the last is never cut, however large
   */
  public Halving(Hyperslab region, Predicate<Hyperslab> wanted, long maxCells, List<long[]> units) {
    this.wanted = wanted;
    this.maxCells = maxCells;
    this.units = units;
    if (region.cells() > 0) {
      pending.push(region);
    }
  }

  /** The next piece, or null. The pieces of one block follow each other. */
  public Hyperslab next() {
    while (!pending.isEmpty()) {
      Hyperslab region = pending.pop();
      if (wanted.test(region)) {
        region = trim(region);
        if (region.cells() <= maxCells || !halve(region)) {
          return region;
        }
      }
    }
    return null;
  }

  private boolean halve(Hyperslab region) {
    for (long[] unit : units) {
      for (int axis = 0; axis < region.rank(); axis++) {
        long first = region.start(axis) / unit[axis];
        long last = (region.stop(axis) - 1) / unit[axis];
        if (first < last) {
          long cut = (first + last + 1) / 2 * unit[axis];
          pending.push(region.with(axis, cut, region.stop(axis)));
          pending.push(region.with(axis, region.start(axis), cut));
          return true;
        }
      }
    }
    return false;
  }

  /** Drops the rejected margins of each axis. */
  private Hyperslab trim(Hyperslab untrimmed) {
    Hyperslab trimmed = untrimmed;
    for (int each = 0; each < untrimmed.rank(); each++) {
      int axis = each;
      Hyperslab region = trimmed;
      long start = region.start(axis);
      long stop = region.stop(axis);
      long from = start + margin(stop - start, width -> region.with(axis, start, start + width));
      long to = stop - margin(stop - from, width -> region.with(axis, stop - width, stop));
      trimmed = region.with(axis, from, to);
    }
    return trimmed;
  }

  /** The greatest width below the length whose margin the filter rejects. */
  private long margin(long length, LongFunction<Hyperslab> margin) {
    long rejected = 0;
    long kept = length;
    while (kept - rejected > 1) {
      long width = rejected == 0 ? 1 : (rejected + kept) / 2;
      if (wanted.test(margin.apply(width))) {
        kept = width;
      } else {
        rejected = width;
      }
    }
    return rejected;
  }
}
