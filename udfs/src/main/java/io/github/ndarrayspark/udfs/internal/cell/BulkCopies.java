package io.github.ndarrayspark.udfs.internal.cell;

import java.util.Arrays;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.unsafe.Platform;

/** The bulk loops between Spark's vectors and {@link Items}. */
final class BulkCopies {
  /** An unsafe array starts with its length; one NULL bit per element follows. */
  private static final int NULL_BITS = 8;

  private BulkCopies() {}

  static void read(ArrayData vector, int from, int to, ArrayLayout source, Items cells) {
    if (vector instanceof BorrowedArray view && view.readInBulk(from, to, source, cells)) {
      return;
    }
    Kind kind = source.kind();
    if (kind.lane() != cells.lane() || kind.width() < Integer.BYTES) {
      readEach(vector, from, to, source, cells);
    } else if (vector instanceof UnsafeArrayData unsafe) {
      copy(unsafe, from, to, kind, cells);
    } else if (kind == Kind.DOUBLE) {
      readDoubles(vector, from, to, cells);
    } else {
      readEach(vector, from, to, source, cells);
    }
  }

  private static void readEach(
      ArrayData vector, int from, int to, ArrayLayout source, Items cells) {
    for (int i = from; i < to; i++) {
      cells.add(vector, i, source);
    }
  }

  private static void readDoubles(ArrayData vector, int from, int to, Items cells) {
    int shift = cells.extend(to - from) - from;
    double[] values = cells.doubles();
    for (int i = from; i < to; i++) {
      if (vector.isNullAt(i)) {
        cells.setNull(shift + i);
      } else {
        values[shift + i] = vector.getDouble(i);
      }
    }
  }

  /**
   * Copies values of four or eight bytes in one go, which is several times as fast as reading each
   * through Unsafe, then visits the NULL bits.
   */
  private static void copy(UnsafeArrayData vector, int from, int to, Kind kind, Items cells) {
    Objects.checkFromToIndex(from, to, vector.numElements());
    int count = to - from;
    int start = cells.extend(count);
    Object base = vector.getBaseObject();
    long offset = valuesOffset(vector) + (long) kind.width() * from;
    long[] longs = cells.longs();
    double[] doubles = cells.doubles();
    switch (kind) {
      case FLOAT -> {
        float[] narrow = cells.narrowFloats(count);
        Platform.copyMemory(base, offset, narrow, Platform.FLOAT_ARRAY_OFFSET, 4L * count);
        for (int i = 0; i < count; i++) {
          doubles[start + i] = narrow[i];
        }
      }
      case INT -> {
        int[] narrow = cells.narrowInts(count);
        Platform.copyMemory(base, offset, narrow, Platform.INT_ARRAY_OFFSET, 4L * count);
        for (int i = 0; i < count; i++) {
          longs[start + i] = narrow[i];
        }
      }
      default ->
          Platform.copyMemory(
              base,
              offset,
              kind == Kind.LONG ? longs : doubles,
              Platform.LONG_ARRAY_OFFSET + 8L * start,
              8L * count);
    }
    for (int word = from >> 6; word << 6 < to; word++) {
      long bits = Platform.getLong(base, vector.getBaseOffset() + NULL_BITS + 8L * word);
      for (; bits != 0; bits &= bits - 1) {
        int i = (word << 6) + Long.numberOfTrailingZeros(bits);
        if (i >= from && i < to) {
          cells.setNull(start + i - from);
        }
      }
    }
  }

  private static long valuesOffset(UnsafeArrayData vector) {
    return vector.getBaseOffset()
        + UnsafeArrayData.calculateHeaderPortionInBytes(vector.numElements());
  }

  /** Primitives become an unsafe array, which Spark writes to a row with one memory copy. */
  static ArrayData write(Items cells, int from, int to) {
    Objects.checkFromToIndex(from, to, cells.size());
    if (cells.lane() == Kind.Lane.OBJECT) {
      return new GenericArrayData(Arrays.copyOfRange(cells.objects(), from, to));
    }
    Kind kind = cells.layout().kind();
    int length = to - from;
    UnsafeArrayData result = UnsafeArrayData.createFreshArray(length, kind.width());
    long[] longs = cells.longs();
    double[] doubles = cells.doubles();
    switch (kind) {
      case LONG, DOUBLE ->
          Platform.copyMemory(
              kind == Kind.LONG ? longs : doubles,
              Platform.LONG_ARRAY_OFFSET + 8L * from,
              result.getBaseObject(),
              valuesOffset(result),
              8L * length);
      case FLOAT -> {
        for (int i = 0; i < length; i++) {
          result.setFloat(i, (float) doubles[from + i]);
        }
      }
      case INT -> {
        for (int i = 0; i < length; i++) {
          result.setInt(i, (int) longs[from + i]);
        }
      }
      case SHORT -> {
        for (int i = 0; i < length; i++) {
          result.setShort(i, (short) longs[from + i]);
        }
      }
      default -> {
        for (int i = 0; i < length; i++) {
          result.setByte(i, (byte) longs[from + i]);
        }
      }
    }
    if (cells.hasNulls()) {
      for (int i = 0; i < length; i++) {
        if (cells.isNull(from + i)) {
          result.setNullAt(i);
        }
      }
    }
    return result;
  }

  /** Builds the sub-array that is number {@code ordinal} among those of its axis. */
  static ArrayData write(Items cells, int[] shape, int axis, int ordinal) {
    int first = ordinal * shape[axis];
    if (axis == shape.length - 1) {
      return write(cells, first, first + shape[axis]);
    }
    Object[] items = new Object[shape[axis]];
    for (int i = 0; i < items.length; i++) {
      items[i] = write(cells, shape, axis + 1, first + i);
    }
    return new GenericArrayData(items);
  }
}
