package io.github.ndarrayspark.format.internal.encoding.buffers;

import io.github.ndarrayspark.format.internal.encoding.Node;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Fields of up to 32 bits laid end to end, least significant bit first. */
public final class BitStream {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] bytes = new byte[256];
  private int size;
  private long pending;
  private int pendingBits;

  public static int getInt(byte[] bytes, int offset) {
    return (int) INTS.get(bytes, offset);
  }

  public static long getLong(byte[] bytes, int offset) {
    return (long) LONGS.get(bytes, offset);
  }

  public static void setInt(byte[] bytes, int offset, int value) {
    INTS.set(bytes, offset, value);
  }

  public static void setLong(byte[] bytes, int offset, long value) {
    LONGS.set(bytes, offset, value);
  }

  /** The field that starts at a bit of the array. Bits past the array's end are zero. */
  public static int read(byte[] bytes, long bit, int width) {
    long at = bit >>> 3;
    long word = at <= bytes.length - 8 ? getLong(bytes, (int) at) : tail(bytes, at);
    return (int) ((word >>> (bit & 7)) & ((1L << width) - 1));
  }

  private static long tail(byte[] bytes, long at) {
    long word = 0;
    for (long i = at; i < bytes.length; i++) {
      word |= (bytes[(int) i] & 0xFFL) << (8 * (i - at));
    }
    return word;
  }

  /** Adds the low {@code width} bits of a value. */
  public void write(int value, int width) {
    pending |= (value & ((1L << width) - 1)) << pendingBits;
    pendingBits += width;
    if (size > bytes.length - 8) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    LONGS.set(bytes, size, pending);
    int whole = pendingBits & ~7;
    size += whole >>> 3;
    pending >>>= whole;
    pendingBits -= whole;
  }

  public int byteSize() {
    return size + (pendingBits == 0 ? 0 : 1);
  }

  public Node appendTo(Node node) {
    return node.append(bytes, 0, byteSize());
  }
}
