package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tile extents that an import chooses, and how they follow an array that grows in time.
 *
 * <p>An array made from one day's file has a time extent of 1. That suits the next day's write, but
 * not the archive: a point's time series would read every tile. So unless the user chose the
 * extents, writes and compactions of many steps cut the tiles that an import of so many would.
 */
public final class Tiling {
  /** A key in the metadata of a labelled dimension whose extent the user gave. */
  public static final String CHOSEN = "extent.chosen";

  private Tiling() {}

  /** Extents as near to a cube as the lengths allow, which span at most so many points. */
  public static long[] balanced(long[] lengths, double points) {
    long[] extents = new long[lengths.length];
    Arrays.fill(extents, 1);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int axis = extents.length - 1; axis >= 0; axis--) {
        long wider = Math.min(2 * extents[axis], lengths[axis]);
        double others = volume(extents) / (double) extents[axis];
        if (wider > extents[axis] && others * (double) wider <= points) {
          extents[axis] = wider;
          grew = true;
        }
      }
    }
    return extents;
  }

  /** The snapshot's schema with the extents that a compaction cuts. */
  public static ArraySchema of(Snapshot snapshot) {
    int time = Growth.timeAxis(snapshot.schema());
    return time < 0
        ? snapshot.schema()
        : forSteps(snapshot, snapshot.schema(), Growth.labels(snapshot.schema(), time).length());
  }

  /** A schema of the array with the extents for cells that span so many times. */
  public static ArraySchema forSteps(Snapshot snapshot, ArraySchema schema, long steps) {
    int time = Growth.timeAxis(schema);
    ArraySchema first = snapshot.schemaAt(Long.MIN_VALUE);
    if (time < 0 || !hasOwnExtents(first, time) || steps <= lengths(first)[time]) {
      return schema;
    }
    long[] lengths = lengths(schema);
    lengths[time] = steps;
    long[] extents = balanced(lengths, ArraySchema.DEFAULT_CELL_CAPACITY);
    return schema.withDimensions(
        IntStream.range(0, schema.rank())
            .mapToObj(axis -> withExtent(schema.dimensions().get(axis), extents[axis]))
            .toList());
  }

  private static boolean hasOwnExtents(ArraySchema schema, int time) {
    if (schema.field(time).metadata().containsKey(CHOSEN)
        || !schema.dimensions().stream().allMatch(Dimension.Discrete.class::isInstance)) {
      return false;
    }
    return Arrays.equals(
        balanced(lengths(schema), ArraySchema.DEFAULT_CELL_CAPACITY),
        axes(schema).mapToLong(Dimension.Discrete::extent).toArray());
  }

  private static Dimension withExtent(Dimension dimension, long extent) {
    Dimension.Discrete axis = (Dimension.Discrete) dimension;
    return axis instanceof Dimension.Labelled labelled
        ? new Dimension.Labelled(axis.field(), labelled.labels(), extent)
        : new Dimension.Integral(axis.field(), axis.first(), axis.last(), extent);
  }

  private static long[] lengths(ArraySchema schema) {
    return axes(schema).mapToLong(axis -> axis.last() - axis.first() + 1).toArray();
  }

  private static Stream<Dimension.Discrete> axes(ArraySchema schema) {
    return schema.dimensions().stream().map(Dimension.Discrete.class::cast);
  }

  private static double volume(long[] extents) {
    return Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
