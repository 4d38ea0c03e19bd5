package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cells as bytes, for the way between tasks. Made for speed, and never stored. */
public final class PackedCells {
  private static final byte ABSENT = 0;
  private static final byte ENCODED = 1;

  /** Runs of evenly spaced values, which is what the coordinates of dense data are. */
  private static final byte RUNS = 2;

  private static final int RUN_BYTES = 2 * Long.BYTES + Integer.BYTES;

  private PackedCells() {}

  public static byte[] write(Cells cells, int rank) {
    List<byte[]> bodies = new ArrayList<>();
    ByteBuffer head =
        ByteBuffer.allocate(Integer.BYTES + 5 * (cells.columnCount() - Cells.FIRST_COLUMN));
    head.putInt(cells.length());
    for (int column = Cells.FIRST_COLUMN; column < cells.columnCount(); column++) {
      Vector values = cells.column(column);
      byte[] runs =
          column < rank && (values instanceof LongVector || values instanceof IntVector)
              ? runs(values)
              : null;
      byte[] body = values == null ? new byte[0] : runs != null ? runs : Codec.encodeFast(values);
      head.put(values == null ? ABSENT : runs != null ? RUNS : ENCODED).putInt(body.length);
      bodies.add(body);
    }
    ByteBuffer out =
        ByteBuffer.allocate(head.capacity() + bodies.stream().mapToInt(body -> body.length).sum());
    out.put(head.array());
    bodies.forEach(out::put);
    return out.array();
  }

  public static Cells read(byte[] bytes, ArraySchema schema) {
    ByteBuffer head = ByteBuffer.wrap(bytes);
    int length = head.getInt();
    Vector[] columns = new Vector[schema.columnCount() - Cells.FIRST_COLUMN];
    int offset = Integer.BYTES + 5 * columns.length;
    for (int slot = 0; slot < columns.length; slot++) {
      DType type = Cells.typeOf(schema, slot + Cells.FIRST_COLUMN);
      byte kind = head.get();
      int size = head.getInt();
      if (kind == RUNS) {
        columns[slot] = expand(ByteBuffer.wrap(bytes, offset, size), type, length);
      } else if (kind == ENCODED) {
        columns[slot] = Codec.view(bytes, offset, size, type, length).canonical();
      }
      offset += size;
    }
    return new Cells(length, schema.columnCount(), column -> columns[column - Cells.FIRST_COLUMN]);
  }

  /** The runs, or null if they take more than about two bytes a value. */
  private static byte[] runs(Vector vector) {
    long[] values = Values.keys(vector);
    int length = vector.length();
    ByteBuffer out = ByteBuffer.allocate(2 * length + RUN_BYTES);
    for (int from = 0, to; from < length; from = to) {
      if (out.remaining() < RUN_BYTES) {
        return null;
      }
      long step = from + 1 < length ? values[from + 1] - values[from] : 0;
      to = from + 1;
      while (to < length && values[to] - values[to - 1] == step) {
        to++;
      }
      out.putLong(values[from]).putLong(step).putInt(to - from);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static Vector expand(ByteBuffer runs, DType type, int length) {
    long[] values = new long[length];
    for (int at = 0; at < length; ) {
      long value = runs.getLong();
      long step = runs.getLong();
      for (int end = at + runs.getInt(); at < end; at++, value += step) {
        values[at] = value;
      }
    }
    return Values.ofKeys(type, values, null);
  }
}
