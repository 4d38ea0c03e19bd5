package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** What the encodings above a child know about it, and what they leave it to choose from. */
final class Hints {
  static final int RUNS = 1;
  static final int DICTIONARY = 2;
  static final int PATCHES = 4;
  static final int DIVISION = 8;

  private static final int MAX_DEPTH = 9;

  private final int[] shape;
  private final long[] needed;
  private final int depth;
  private final int excluded;

  /** For values of a row-major shape, or of none. */
  Hints(int[] shape) {
    this(shape, null, 0, 0);
  }

  private Hints(int[] shape, long[] needed, int depth, int excluded) {
    this.shape = shape;
    this.needed = needed;
    this.depth = depth;
    this.excluded = excluded;
  }

  int[] shapeOf(Vector vector) {
    return shape == null ? new int[] {vector.length()} : shape;
  }

  /** The values that must come back, or null for all. Any other may become a copy of another. */
  long[] needed() {
    return needed;
  }

  boolean needs(int position) {
    return needed == null || Bits.get(needed, position);
  }

  boolean allows(int encoding) {
    return (excluded & encoding) == 0;
  }

  boolean isRoot() {
    return depth == 0;
  }

  /** Whether the cascade is too deep for any more children. */
  boolean exhausted() {
    return depth >= MAX_DEPTH;
  }

  /** For a child with one value in the place of each of its parent's. */
  Hints inPlace() {
    return new Hints(shape, needed, depth + 1, excluded);
  }

  /** For a child of another shape, all of whose values are needed. */
  Hints below(int[] childShape) {
    return new Hints(childShape, null, depth + 1, excluded);
  }

  Hints forPositions() {
    return below(null).without(DICTIONARY | DIVISION);
  }

  Hints needing(long[] values) {
    return new Hints(shape, values, depth, excluded);
  }

  Hints without(int encodings) {
    return new Hints(shape, needed, depth, excluded | encodings);
  }
}
