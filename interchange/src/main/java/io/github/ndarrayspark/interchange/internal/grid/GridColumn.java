package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Region;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A variable that is read as an attribute, repeated along the axes that it lacks. */
final class GridColumn implements Serializable {
  private final ChunkStore storage;
  private final Decoder decoder;

  /** For each axis of the variable, the axis of the array. */
  private final int[] axes;

  GridColumn(ChunkStore storage, Decoder decoder, int[] axes) {
    this.storage = storage;
    this.decoder = decoder;
    this.axes = axes.clone();
  }

  ChunkStore storage() {
    return storage;
  }

  /** Widens the shape that reads are aligned to along axes that no earlier column has set. */
  void align(long[] unit) {
    long[] chunk = storage.chunkShape();
    for (int axis = 0; axis < axes.length; axis++) {
      unit[axes[axis]] = unit[axes[axis]] == 0 ? chunk[axis] : unit[axes[axis]];
    }
  }

  /** The values at every position of a region of the array, in row-major order. */
  Vector read(RegionReader reader, Region region) {
    Region own = region.select(axes);
    Vector values = decoder.decode(reader.read(own), (int) own.cells());
    if (Arrays.equals(axes, IntStream.range(0, region.rank()).toArray())) {
      return values;
    }
    int[] strides = new int[region.rank()];
    for (int axis = axes.length - 1, stride = 1; axis >= 0; axis--) {
      strides[axes[axis]] = stride;
      stride *= (int) own.length(axis);
    }
    return values.take(Strides.offsets(region, strides));
  }
}
