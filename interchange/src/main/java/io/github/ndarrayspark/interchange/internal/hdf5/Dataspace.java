package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.Arrays;

/**
 * The shape of a dataset or attribute, and how far it may grow. One without a value has no cell.
 */
final class Dataspace {
  private static final int NO_VALUE = 2;

  private final long[] shape;
  private final long[] maxShape;

  Dataspace(Cursor message) {
    int version = message.u8();
    long[] lengths = new long[message.u8()];
    boolean grows = (message.u8() & 1) != 0;
    boolean empty = message.u8() == NO_VALUE && version > 1;
    message.skip(version == 1 ? 4 : 0);
    Arrays.setAll(lengths, axis -> message.length());
    this.shape = empty ? new long[1] : lengths;
    this.maxShape = shape.clone();
    if (grows && !empty) {
      Arrays.setAll(maxShape, axis -> message.length());
    }
  }

  long[] shape() {
    return shape.clone();
  }

  /** Holds {@link Cursor#UNDEFINED} for an unlimited axis. */
  long[] maxShape() {
    return maxShape.clone();
  }
}
