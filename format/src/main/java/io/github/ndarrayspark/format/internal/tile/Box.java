package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongBinaryOperator;

/** The cells of a full tile: every whole-numbered point of a box, the last axis fastest. */
public final class Box implements Serializable {
  private final long[] origin;
  private final int[] shape;

  /** How many cells lie between neighbours along each axis. */
  private final int[] strides;

  private final int cells;

  private Box(long[] origin, int[] shape, int cells) {
    this.origin = origin;
    this.shape = shape;
    this.cells = cells;
    this.strides = new int[shape.length];
    for (int axis = 0, stride = cells; axis < shape.length; axis++) {
      stride /= shape[axis];
      strides[axis] = stride;
    }
  }

  /** A box with at least one point along each axis, and fewer than 2^31 in all. */
  public static Box of(long[] origin, int[] shape) {
    return new Box(
        origin.clone(), shape.clone(), Arrays.stream(shape).reduce(1, Math::multiplyExact));
  }

  /** The box that so many distinct cells fill within these bounds, or null if they leave gaps. */
  public static Box filledBy(ArraySchema schema, ColumnRange[] bounds, int cells) {
    long[] origin = new long[bounds.length];
    int[] shape = new int[bounds.length];
    long volume = 1;
    for (int axis = 0; axis < bounds.length; axis++) {
      long span = bounds[axis].max() - bounds[axis].min();
      if (!(schema.dimensions().get(axis) instanceof Dimension.Discrete)
          || span < 0
          || span >= cells / volume) {
        return null;
      }
      origin[axis] = bounds[axis].min();
      shape[axis] = (int) span + 1;
      volume *= shape[axis];
    }
    return bounds.length > 0 && volume == cells ? new Box(origin, shape, cells) : null;
  }

  public int rank() {
    return shape.length;
  }

  public int cells() {
    return cells;
  }

  /** The part from one offset along an axis up to but excluding another. */
  public Box slice(int axis, int from, int to) {
    long[] first = origin.clone();
    int[] sizes = shape.clone();
    first[axis] += from;
    sizes[axis] = to - from;
    return of(first, sizes);
  }

  /** This box moved by a distance along each axis. */
  public Box plus(long[] distance) {
    long[] moved = new long[origin.length];
    Arrays.setAll(moved, axis -> origin[axis] + distance[axis]);
    return new Box(moved, shape, cells);
  }

  /** Whether the two share a point. */
  public boolean meets(Box other) {
    for (int axis = 0; axis < shape.length; axis++) {
      if (origin[axis] > other.last(axis) || other.origin[axis] > last(axis)) {
        return false;
      }
    }
    return true;
  }

  /** The points in both, or null if there are none. */
  public Box intersect(Box other) {
    return meets(other) ? between(other, Math::max, Math::min) : null;
  }

  /** The least box that holds both. */
  public Box span(Box other) {
    return between(other, Math::min, Math::max);
  }

  private Box between(Box other, LongBinaryOperator first, LongBinaryOperator last) {
    long[] start = new long[shape.length];
    int[] sizes = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      start[axis] = first.applyAsLong(origin[axis], other.origin[axis]);
      sizes[axis] =
          Math.toIntExact(last.applyAsLong(last(axis), other.last(axis)) - start[axis] + 1);
    }
    return of(start, sizes);
  }

  /** The greatest coordinate along an axis. */
  public long last(int axis) {
    return origin[axis] + shape[axis] - 1;
  }

  public int[] shape() {
    return shape.clone();
  }

  public long origin(int axis) {
    return origin[axis];
  }

  public int size(int axis) {
    return shape[axis];
  }

  public int stride(int axis) {
    return strides[axis];
  }

  public boolean sameAs(Box other) {
    return other != null
        && Arrays.equals(origin, other.origin)
        && Arrays.equals(shape, other.shape);
  }

  /** The position of a point given as one row of columns of keys, or -1 if it lies outside. */
  public int position(long[][] keys, int row) {
    int position = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      long offset = keys[axis][row] - origin[axis];
      if (Long.compareUnsigned(offset, shape[axis]) >= 0) {
        return -1;
      }
      position += (int) offset * strides[axis];
    }
    return position;
  }

  /** Each cell's distance from the origin along an axis; null positions stand for all cells. */
  public int[] offsets(int axis, int[] positions) {
    int stride = strides[axis];
    if (positions != null) {
      int[] offsets = new int[positions.length];
      Arrays.setAll(offsets, i -> positions[i] / stride % shape[axis]);
      return offsets;
    }
    int[] offsets = new int[cells];
    for (int offset = 1; offset < shape[axis]; offset++) {
      Arrays.fill(offsets, offset * stride, (offset + 1) * stride, offset);
    }
    for (int done = shape[axis] * stride; done < cells; done *= 2) {
      System.arraycopy(offsets, 0, offsets, done, Math.min(done, cells - done));
    }
    return offsets;
  }

  /** The coordinates along an axis; null positions stand for all cells. */
  public Vector coordinates(int axis, DType type, int[] positions) {
    int[] offsets = offsets(axis, positions);
    long first = origin[axis];
    if (type.physical() == Physical.INT) {
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] += (int) first;
      }
      return new IntVector(type, offsets, offsets.length, null);
    }
    long[] values = new long[offsets.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = first + offsets[i];
    }
    return new LongVector(type, values, values.length, null);
  }

  /** The cells whose coordinate along an axis is in the set. */
  public long[] mask(int axis, KeySet keys) {
    long[] mask = Bits.none(cells);
    long first = origin[axis];
    long last = first + shape[axis] - 1;
    int stride = strides[axis];
    for (int i = keys.ceiling(first); i < keys.intervals() && keys.first(i) <= last; i++) {
      int from = (int) (Math.max(first, keys.first(i)) - first) * stride;
      int to = (int) (Math.min(last, keys.last(i)) - first + 1) * stride;
      for (int base = 0; base < cells; base += shape[axis] * stride) {
        Bits.setRange(mask, base + from, base + to);
      }
    }
    return mask;
  }
}
