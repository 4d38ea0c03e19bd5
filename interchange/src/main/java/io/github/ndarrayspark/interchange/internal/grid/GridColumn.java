package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A variable that is read as an attribute, repeated along the axes that it lacks. */
final class GridColumn implements Serializable {
  private final ChunkStore storage;
  private final Decoder decoder;

  /** For each axis of the variable, the axis of the array. */
  private final int[] axes;

  /** For each axis of the variable, how far its positions lie beyond those that are asked for. */
  private final long[] shift;

  private final Conversion conversion;

  GridColumn(ChunkStore storage, Decoder decoder, int[] axes) {
    this(storage, decoder, axes, new long[axes.length], new Conversion(decoder.type(), null, null));
  }

  private GridColumn(
      ChunkStore storage, Decoder decoder, int[] axes, long[] shift, Conversion conversion) {
    this.storage = storage;
    this.decoder = decoder;
    this.axes = axes.clone();
    this.shift = shift;
    this.conversion = conversion;
  }

  /** A variable where no file has it: all NULL. */
  static GridColumn absent(DType type) {
    ChunkStore nothing = new InlineChunks(Element.STRING, new long[0], null, null);
    return new GridColumn(nothing, null, new int[0], new long[0], new Conversion(type, null, null));
  }

  /** The same in an array where the axes have other numbers. */
  GridColumn moved(IntUnaryOperator axis) {
    return new GridColumn(
        storage, decoder, Arrays.stream(axes).map(axis).toArray(), shift, conversion);
  }

  /** The same among other files, given a shift for each axis of the array. */
  GridColumn placed(long[] shifts, Conversion converted) {
    long[] own = Arrays.stream(axes).mapToLong(axis -> shifts[axis]).toArray();
    return new GridColumn(storage, decoder, axes, own, converted);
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
  Vector read(RegionReader reader, Hyperslab region) {
    if (decoder == null) {
      return Vectors.nulls(conversion.type(), (int) region.cells());
    }
    Hyperslab own = region.select(axes).plus(shift);
    Vector values = conversion.apply(decoder.decode(reader.read(own), (int) own.cells()));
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
