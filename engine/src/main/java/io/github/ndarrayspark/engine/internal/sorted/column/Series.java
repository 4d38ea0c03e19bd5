package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * One column of a batch, in whatever form it came about. Those of fixed-width values, or of flat
 * arrays of them, can be loaded into lanes: a scalar is level 0, and level k of arrays is each
 * one's element k, or NULL where it has none.
 */
public abstract class Series {
  /** In place of a level: each array's size, or NULL for a NULL array. */
  public static final int SIZES = -1;

  private final DType type;
  private final int length;
  private Vector vector;

  Series(DType type, int length) {
    this.type = type;
    this.length = length;
  }

  /** Whether columns of a type, which may be null, can be loaded. */
  public static boolean loads(DType type) {
    return type != null && Lane.holds(scalarOf(type));
  }

  static DType scalarOf(DType type) {
    return type.element() == null ? type : type.element();
  }

  /** Null for {@link Fields}. */
  public final DType type() {
    return type;
  }

  public final int length() {
    return length;
  }

  public final boolean isArray() {
    return type.element() != null;
  }

  public final boolean isFloating() {
    return scalarOf(type).isFloating();
  }

  public Shape shape() {
    return Shape.SCALAR;
  }

  /** Roughly the memory that its values take. */
  public long byteSize() {
    return loads(type) ? (long) Long.BYTES * length * shape().width() : vector().byteSize();
  }

  /** Copies a range of one level, and marks its NULLs. It clears no marks. */
  public abstract void load(int level, int from, int count, Lane out, int at);

  /** One whole level, in the given lane if that will do. */
  public final Lane load(int level, Lane reused) {
    Lane lane = Lane.reuse(reused, level != SIZES && isFloating(), length);
    load(level, 0, length, lane, 0);
    return lane;
  }

  /** The values in canonical form. */
  public final Vector vector() {
    if (vector == null) {
      vector = toVector();
    }
    return vector;
  }

  /** Puts the levels together. */
  Vector toVector() {
    if (!isArray()) {
      return Transfers.narrow(load(0, null).wide(length), type);
    }
    Lane sizes = load(SIZES, null);
    int[] offsets = new int[length + 1];
    for (int row = 0; row < length; row++) {
      offsets[row + 1] = offsets[row] + (sizes.nulls.get(row) ? 0 : (int) sizes.longs[row]);
    }
    Lane items = new Lane(isFloating(), offsets[length]);
    Lane lane = null;
    for (int level = 0; level < shape().width(); level++) {
      lane = load(level, lane);
      for (int row = 0; row < length; row++) {
        int item = offsets[row] + level;
        if (item < offsets[row + 1]) {
          items.putValue(item, lane, row);
          if (lane.nulls.get(row)) {
            items.nulls.set(item);
          }
        }
      }
    }
    Vector elements = Transfers.narrow(items.wide(offsets[length]), type.element());
    return new ListVector(offsets, elements, length, sizes.nulls.validity(length));
  }

  /** Whether it is worth moving a level at a time. */
  final boolean movesByLevel() {
    return loads(type) && shape().isNarrow();
  }
}
