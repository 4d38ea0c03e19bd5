package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * The ranges that the log keeps for a file: those of the valid times, the dimensions or sort
 * columns, and the first attributes.
 */
public final class FileRanges implements Ranges {
  /** Keeps the log small for wide arrays. Later attributes are still pruned tile by tile. */
  static final int ATTRIBUTES = 32;

  private static final int HAS_NULL = 1;
  private static final int HAS_VALUE = 2;
  private static final int IS_BYTES = 4;

  private final DataFile file;

  public FileRanges(DataFile file) {
    this.file = file;
  }

  /** Serializes ranges by column number. */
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

  @Override
  public ColumnRange range(int column) {
    if (column == Cells.SYSTEM_TIME) {
      return ColumnRange.of(file.minSystemTime(), file.maxSystemTime());
    } else if (column < 0 && !file.hasValidTimes()) {
      return ColumnRange.of(Cells.defaultTime(column), Cells.defaultTime(column));
    } else if (column >= file.columns()) {
      return ColumnRange.ALL_NULL;
    }
    try {
      return find(column);
    } catch (BufferUnderflowException e) {
      throw ArrayException.corruptFile(file.path(), "its ranges in the log end early", e);
    }
  }

  private ColumnRange find(int column) {
    ByteBuffer in = ByteBuffer.wrap(file.ranges()).order(ByteOrder.LITTLE_ENDIAN);
    while (in.hasRemaining()) {
      int found = in.getShort();
      int flags = in.get();
      boolean isBytes = (flags & IS_BYTES) != 0;
      byte[] minBytes = isBytes ? bytes(in) : null;
      byte[] maxBytes = isBytes ? bytes(in) : null;
      long min = isBytes ? 0 : in.getLong();
      long max = isBytes ? 0 : in.getLong();
      if (found == column) {
        return new ColumnRange(
            (flags & HAS_NULL) != 0, (flags & HAS_VALUE) != 0, min, max, minBytes, maxBytes);
      }
    }
    return null;
  }

  private static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[Byte.toUnsignedInt(in.get())];
    in.get(bytes);
    return bytes;
  }
}
