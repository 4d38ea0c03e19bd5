package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The bytes in which the log keeps a file's ranges, by column number. */
public final class PackedRanges {
  private static final int HAS_NULL = 1;
  private static final int HAS_VALUE = 2;
  private static final int IS_BYTES = 4;

  private PackedRanges() {}

  public static byte[] write(Map<Integer, ColumnRange> ranges) {
    ByteBuffer out = ByteBuffer.allocate(ranges.size() * 160).order(ByteOrder.LITTLE_ENDIAN);
    new TreeMap<>(ranges)
        .forEach(
            (column, range) -> {
              boolean isBytes = range.minBytes() != null;
              int flags = (range.hasNull() ? HAS_NULL : 0) | (range.hasValue() ? HAS_VALUE : 0);
              out.putShort(column.shortValue()).put((byte) (flags | (isBytes ? IS_BYTES : 0)));
              if (isBytes) {
                out.put((byte) range.minBytes().length).put(range.minBytes());
                out.put((byte) range.maxBytes().length).put(range.maxBytes());
              } else {
                out.putLong(range.min()).putLong(range.max());
              }
            });
    return Arrays.copyOf(out.array(), out.position());
  }

  /** A column's range, or null if there is none. The path is for reporting damage. */
  public static ColumnRange find(String path, byte[] packed, int column) {
    ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    try {
      while (in.hasRemaining()) {
        int found = in.getShort();
        ColumnRange range = next(in);
        if (found == column) {
          return range;
        }
      }
      return null;
    } catch (BufferUnderflowException e) {
      throw endsEarly(path, e);
    }
  }

  /** Leaves a column out, and moves later ones up. */
  static byte[] without(String path, byte[] packed, int column) {
    Map<Integer, ColumnRange> moved = new HashMap<>();
    ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    try {
      while (in.hasRemaining()) {
        int found = in.getShort();
        ColumnRange range = next(in);
        if (found != column) {
          moved.put(found > column ? found - 1 : found, range);
        }
      }
    } catch (BufferUnderflowException e) {
      throw endsEarly(path, e);
    }
    return write(moved);
  }

  private static ColumnRange next(ByteBuffer in) {
    int flags = in.get();
    boolean isBytes = (flags & IS_BYTES) != 0;
    byte[] minBytes = isBytes ? bytes(in) : null;
    byte[] maxBytes = isBytes ? bytes(in) : null;
    long min = isBytes ? 0 : in.getLong();
    long max = isBytes ? 0 : in.getLong();
    return new ColumnRange(
        (flags & HAS_NULL) != 0, (flags & HAS_VALUE) != 0, min, max, minBytes, maxBytes);
  }

  private static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[Byte.toUnsignedInt(in.get())];
    in.get(bytes);
    return bytes;
  }

  private static ArrayException endsEarly(String path, BufferUnderflowException cause) {
    return ArrayException.corruptFile(path, "its ranges in the log end early", cause);
  }
}
