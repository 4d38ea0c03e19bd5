package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Room for fixed-width values while they are computed: floats as doubles, and all others as longs,
 * booleans being 0 and 1. What it holds under a NULL is unspecified.
 */
public final class Lane {
  /** Null unless it holds floats. */
  public final double[] doubles;

  /** Null if it holds floats. */
  public final long[] longs;

  public final RarePositions nulls;

  /** Where only Spark's own code can tell the answer, which is nearly always an error. */
  public final RarePositions doubts;

  public Lane(boolean floating, int capacity) {
    this(floating ? new double[capacity] : null, floating ? null : new long[capacity]);
  }

  Lane(double[] doubles, long[] longs) {
    this.doubles = doubles;
    this.longs = longs;
    this.nulls = new RarePositions(capacity());
    this.doubts = new RarePositions(capacity());
  }

  /** Whether lanes can hold values of a type, which may be null. */
  public static boolean holds(DType type) {
    return type != null && Values.hasKeys(type);
  }

  /** A cleared lane: the given one, which may be null, if it will do. */
  public static Lane reuse(Lane lane, boolean floating, int capacity) {
    if (lane == null || lane.isFloating() != floating || lane.capacity() < capacity) {
      return new Lane(floating, capacity + capacity / 4);
    }
    return lane.clear();
  }

  public boolean isFloating() {
    return doubles != null;
  }

  public int capacity() {
    return isFloating() ? doubles.length : longs.length;
  }

  public Lane clear() {
    nulls.clear();
    doubts.clear();
    return this;
  }

  /** Takes the first values of another lane and their NULLs. */
  public void put(Lane source, int count, int at) {
    putValues(source, count, at);
    nulls.add(source.nulls, count, at);
  }

  public void putValues(Lane source, int count, int at) {
    System.arraycopy(source.array(), 0, array(), at, count);
  }

  /** Takes one value of another lane, whether or not it is NULL. */
  public void putValue(int at, Lane source, int position) {
    if (isFloating()) {
      doubles[at] = source.doubles[position];
    } else {
      longs[at] = source.longs[position];
    }
  }

  /** Takes the values of another lane at some positions, and their NULLs. */
  public void gather(Lane source, int[] positions, int at) {
    if (isFloating()) {
      for (int i = 0; i < positions.length; i++) {
        doubles[at + i] = source.doubles[positions[i]];
      }
    } else {
      for (int i = 0; i < positions.length; i++) {
        longs[at + i] = source.longs[positions[i]];
      }
    }
    for (int i = 0; source.nulls.mayHaveAny() && i < positions.length; i++) {
      if (source.nulls.get(positions[i])) {
        nulls.set(at + i);
      }
    }
  }

  /** A long that sorts as the value does. */
  public long key(int position) {
    return isFloating() ? Values.key(doubles[position]) : longs[position];
  }

  /** The first values as they lie here, whatever their type. The vector shares the array. */
  public Vector wide(int count) {
    return isFloating()
        ? new DoubleVector(DType.FLOAT64, doubles, count, nulls.validity(count))
        : new LongVector(DType.INT64, longs, count, nulls.validity(count));
  }

  private Object array() {
    return isFloating() ? doubles : longs;
  }
}
