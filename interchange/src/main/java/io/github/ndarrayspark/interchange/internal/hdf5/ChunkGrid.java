package io.github.ndarrayspark.interchange.internal.hdf5;

import java.io.Serializable;
import java.util.stream.IntStream;

/** How a dataset is cut into chunks. A chunk's index counts chunks along each axis. */
final class ChunkGrid implements Serializable {
  private final long[] shape;
  private final long[] maxShape;
  private final long[] chunk;

  ChunkGrid(long[] shape, long[] maxShape, long[] chunk) {
    this.shape = shape;
    this.maxShape = maxShape;
    this.chunk = chunk;
  }

  long[] chunkShape() {
    return chunk.clone();
  }

  /** Whether any cell of a chunk lies within the dataset. */
  boolean holds(long[] index) {
    return IntStream.range(0, index.length).allMatch(i -> index[i] * chunk[i] < shape[i]);
  }

  /** Whether a chunk reaches beyond the dataset. */
  boolean overhangs(long[] index) {
    return IntStream.range(0, index.length).anyMatch(i -> (index[i] + 1) * chunk[i] > shape[i]);
  }

  /** A chunk's number: row-major over the maximum shape, with an unlimited axis taken first. */
  long number(long[] index) {
    long number = 0;
    for (int axis = 0; axis < index.length; axis++) {
      number += maxShape[axis] == Cursor.UNDEFINED ? index[axis] : 0;
    }
    for (int axis = 0; axis < index.length; axis++) {
      if (maxShape[axis] != Cursor.UNDEFINED) {
        number = Math.multiplyExact(number, (maxShape[axis] - 1) / chunk[axis] + 1) + index[axis];
      }
    }
    return number;
  }
}
