package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;
import java.util.function.BiFunction;

/** What the encodings above a child know about it, and what they leave it to choose from. */
public final class Hints {
  public static final int RUNS = 1;
  public static final int DICTIONARY = 2;
  public static final int PATCHES = 4;
  public static final int DIVISION = 8;

  /** The encodings that format 1 lacks. They are only for a tile's own values, in their places. */
  public static final int GRID_ENCODINGS = 16;

  private static final int MAX_DEPTH = 9;

  private final BiFunction<Vector, Hints, Node> cascade;
  private final int[] shape;
  private final long[] needed;
  private final int depth;
  private final int excluded;
  private final List<Lattice> lattices;

  /**
   * For values of a row-major shape, or of none.
   *
   * @param cascade chooses the encodings of children
   */
  public Hints(BiFunction<Vector, Hints, Node> cascade, int[] shape) {
    this(cascade, shape, null, 0, GRID_ENCODINGS, List.of());
  }

  private Hints(
      BiFunction<Vector, Hints, Node> cascade,
      int[] shape,
      long[] needed,
      int depth,
      int excluded,
      List<Lattice> lattices) {
    this.cascade = cascade;
    this.shape = shape;
    this.needed = needed;
    this.depth = depth;
    this.excluded = excluded;
    this.lattices = lattices;
  }

  /** The node of a child that these hints are for. */
  public Node encode(Vector child) {
    return cascade.apply(child, this);
  }

  /** For values that are chosen for as if they stood alone. */
  public Hints afresh(int[] newShape) {
    return new Hints(cascade, newShape);
  }

  /** Allows {@link #GRID_ENCODINGS}, for values that may lie on one of some lattices. */
  public Hints withGridEncodings(List<Lattice> likely) {
    return new Hints(cascade, shape, needed, depth, excluded & ~GRID_ENCODINGS, likely);
  }

  public List<Lattice> lattices() {
    return lattices;
  }

  /** Whether the values may be predicted: they form planes that are large enough to repay it. */
  public boolean hasPlanes() {
    List<Axis> axes = shape == null ? List.of() : Axis.of(shape);
    return allows(GRID_ENCODINGS)
        && axes.size() > 1
        && axes.get(0).size() >= 8
        && axes.get(1).period() >= 128;
  }

  public int[] shapeOf(Vector vector) {
    return shape == null ? new int[] {vector.length()} : shape;
  }

  /** The values that must come back, or null for all. Any other may become any value. */
  public long[] needed() {
    return needed;
  }

  public boolean needs(int position) {
    return needed == null || Bits.get(needed, position);
  }

  /** The bits that a node of so many values takes for each needed one. */
  public double bitsEach(Node node, int length) {
    return 8.0 * node.size() / (needed == null ? length : Math.max(1, Bits.count(needed, length)));
  }

  public boolean allows(int encoding) {
    return (excluded & encoding) == 0;
  }

  public boolean isRoot() {
    return depth == 0;
  }

  /** Whether the cascade is too deep for any more children. */
  public boolean exhausted() {
    return depth >= MAX_DEPTH;
  }

  /** For a child with one value in the place of each of its parent's. */
  public Hints inPlace() {
    return new Hints(cascade, shape, needed, depth + 1, excluded, lattices);
  }

  /** For a child of another shape, all of whose values are needed. */
  public Hints below(int[] childShape) {
    return new Hints(cascade, childShape, null, depth + 1, excluded | GRID_ENCODINGS, List.of());
  }

  public Hints forPositions() {
    return below(null).without(DICTIONARY | DIVISION);
  }

  public Hints needing(long[] values) {
    return new Hints(cascade, shape, values, depth, excluded, lattices);
  }

  public Hints without(int encodings) {
    return new Hints(cascade, shape, needed, depth, excluded | encodings, lattices);
  }
}
