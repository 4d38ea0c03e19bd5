package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A block of positions: on each axis, from {@code start} up to but excluding {@code stop}. A region
 * without axes holds one cell.
 */
public final class Hyperslab implements Serializable {
  private final long[] start;
  private final long[] stop;

  private Hyperslab(long[] start, long[] stop) {
    this.start = start;
    this.stop = stop;
  }

  public static Hyperslab of(long[] start, long[] stop) {
    return new Hyperslab(start.clone(), stop.clone());
  }

  /** Every position of an array with this shape. */
  public static Hyperslab whole(long... shape) {
    return new Hyperslab(new long[shape.length], shape.clone());
  }

  public int rank() {
    return start.length;
  }

  public long start(int axis) {
    return start[axis];
  }

  public long stop(int axis) {
    return stop[axis];
  }

  public long length(int axis) {
    return stop[axis] - start[axis];
  }

  public long cells() {
    long cells = 1;
    for (int axis = 0; axis < rank(); axis++) {
      cells *= length(axis);
    }
    return cells;
  }

  /** This region with another range on one axis. */
  public Hyperslab with(int axis, long from, long to) {
    Hyperslab region = of(start, stop);
    region.start[axis] = from;
    region.stop[axis] = to;
    return region;
  }

  /** This region moved by a distance along each axis. */
  public Hyperslab plus(long[] distance) {
    Hyperslab region = of(start, stop);
    for (int axis = 0; axis < rank(); axis++) {
      region.start[axis] += distance[axis];
      region.stop[axis] += distance[axis];
    }
    return region;
  }

  /** The given axes of this region, in the given order. */
  public Hyperslab select(int[] axes) {
    return new Hyperslab(
        Arrays.stream(axes).mapToLong(this::start).toArray(),
        Arrays.stream(axes).mapToLong(this::stop).toArray());
  }

  /** The positions in both regions, which must overlap. */
  public Hyperslab intersect(Hyperslab other) {
    Hyperslab region = of(start, stop);
    for (int axis = 0; axis < rank(); axis++) {
      region.start[axis] = Math.max(start[axis], other.start[axis]);
      region.stop[axis] = Math.min(stop[axis], other.stop[axis]);
    }
    return region;
  }

  /** False only where no cell of this region can pass a filter whose first columns are its axes. */
  public boolean mayMatch(Filter filter) {
    Ranges ranges = axis -> axis < rank() ? ColumnRange.of(start[axis], stop[axis] - 1) : null;
    return cells() > 0 && filter.narrow(ranges) != Filter.Constant.NONE;
  }

  /** The first position. */
  public long[] origin() {
    return start.clone();
  }

  /** Steps a position on in row-major order, using the first axes only; false after the last. */
  public boolean advance(long[] position, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if (++position[axis] < stop[axis]) {
        return true;
      }
      position[axis] = start[axis];
    }
    return false;
  }

  /** How many cells precede a position in row-major order. */
  public long offset(long[] position) {
    long offset = 0;
    for (int axis = 0; axis < rank(); axis++) {
      offset = offset * length(axis) + position[axis] - start[axis];
    }
    return offset;
  }

  @Override
  public String toString() {
    return IntStream.range(0, rank())
        .mapToObj(axis -> start[axis] + ":" + stop[axis])
        .collect(Collectors.joining(", ", "[", "]"));
  }
}
