package io.github.ndarrayspark.connector.internal.dense;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;

/** Cuts a grid into the boxes that a task holds at once while it changes the grid's chunking. */
public final class Slabs {
  /** Below this, opening files again for each slab would show. */
  private static final long LEAST_BYTES = 8 << 20;

  private static final long MOST_BYTES = 256 << 20;

  private Slabs() {}

  /** How many bytes of decoded values a task may hold. */
  public static long budget(SparkContext cluster) {
    long heap =
        cluster.isLocal()
            ? Runtime.getRuntime().maxMemory()
            : (long) cluster.executorMemory() << 20;
    int tasks =
        cluster.isLocal()
            ? cluster.defaultParallelism()
            : cluster.getConf().getInt("spark.executor.cores", 4);
    return Math.max(LEAST_BYTES, Math.min(MOST_BYTES, heap / 6 / Math.max(1, tasks)));
  }

  /**
   * A multiple of the shape that is written. As far as the budget allows it spans the shape that is
   * read, and four times that where their borders differ, so that little is decoded twice.
   */
  public static long[] shape(
      long[] lengths, long[] written, long[] read, long cellBytes, long budget) {
    long[] counts = new long[lengths.length];
    for (int axis = 0; axis < counts.length; axis++) {
      long unit = written[axis];
      long span = unit % read[axis] == 0 || read[axis] % unit == 0 ? read[axis] : 4 * read[axis];
      counts[axis] = ceiling(Math.min(span, lengths[axis]), unit);
    }
    LongSupplier bytes =
        () ->
            (long)
                IntStream.range(0, counts.length)
                    .mapToDouble(axis -> Math.min(counts[axis] * written[axis], lengths[axis]))
                    .reduce((double) cellBytes, (a, b) -> a * b);
    for (int axis = 0; axis < counts.length; axis++) {
      while (counts[axis] > 1 && bytes.getAsLong() > budget) {
        counts[axis] = counts[axis] > 16 ? counts[axis] * 7 / 8 : counts[axis] - 1;
      }
    }
    for (int axis = counts.length - 1; axis >= 0; axis--) {
      while (counts[axis] * written[axis] < lengths[axis] && 2 * bytes.getAsLong() <= LEAST_BYTES) {
        counts[axis] *= 2;
      }
    }
    Arrays.setAll(counts, axis -> counts[axis] * written[axis]);
    return counts;
  }

  /**
   * The boxes of one shape that cover the positions from 0, in row-major order.
   *
   * @param first a position where a box begins, along each axis
   */
  public static List<Hyperslab> cover(long[] lengths, long[] first, long[] shape) {
    Hyperslab whole = Hyperslab.whole(lengths);
    long[] origin = new long[shape.length];
    long[] counts = new long[shape.length];
    Arrays.setAll(origin, axis -> -Math.floorMod(-first[axis], shape[axis]));
    Arrays.setAll(counts, axis -> ceiling(lengths[axis] - origin[axis], shape[axis]));
    List<Hyperslab> slabs = new ArrayList<>();
    long[] index = new long[shape.length];
    Hyperslab grid = Hyperslab.whole(counts);
    for (boolean more = whole.cells() > 0; more; more = grid.advance(index, index.length)) {
      slabs.add(at(index, shape).plus(origin).intersect(whole));
    }
    return slabs;
  }

  /** The box at a place in a grid of boxes. */
  public static Hyperslab at(long[] index, long[] shape) {
    long[] origin = new long[shape.length];
    Arrays.setAll(origin, axis -> index[axis] * shape[axis]);
    return Hyperslab.whole(shape).plus(origin);
  }

  /** The same positions as the format has them. */
  public static Box box(Hyperslab region) {
    return Box.of(
        region.origin(),
        IntStream.range(0, region.rank())
            .map(axis -> Math.toIntExact(region.length(axis)))
            .toArray());
  }

  /** The cells whose stored coordinates lie in a region. */
  public static Filter filter(Hyperslab region) {
    return Filters.and(
        IntStream.range(0, region.rank())
            .mapToObj(
                axis ->
                    (Filter)
                        new Filter.InKeys(
                            axis, KeySet.between(region.start(axis), region.stop(axis) - 1)))
            .toList());
  }

  /**
   * How many tasks to give so many slabs to: enough to even out, and few enough for large files.
   */
  public static int tasks(List<Hyperslab> slabs, long cellBytes, int parallelism) {
    double bytes = slabs.stream().mapToDouble(Hyperslab::cells).sum() * (double) cellBytes;
    long rounds = (long) Math.ceil(bytes / MOST_BYTES / parallelism);
    return (int) Math.max(1, Math.min(slabs.size(), rounds * parallelism));
  }

  /** About how many bytes a cell of these types takes. */
  public static long cellBytes(List<DType> types) {
    return Math.max(
        1,
        types.stream()
            .mapToLong(
                type ->
                    switch (type.physical()) {
                      case BOOL -> 1;
                      case INT, FLOAT -> 4;
                      case LONG, DOUBLE -> 8;
                      case BYTES, LIST, STRUCT -> 32;
                    })
            .sum());
  }

  private static long ceiling(long length, long unit) {
    return -Math.floorDiv(-length, unit);
  }
}
