package io.github.ndarrayspark.format.internal.encoding;

/** Unsigned LEB128, and the zigzag that keeps small negative numbers short in it. */
public final class Varints {
  public static final int MOST_BYTES = 10;

  /** Gives one byte after another, in the low eight bits. */
  public interface Bytes<E extends Exception> {
    int next() throws E;
  }

  private Varints() {}

  public static <E extends Exception> long read(Bytes<E> in) throws E {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = in.next();
      value |= (next & 0x7FL) << shift;
      if ((next & 0x80) == 0) {
        return value;
      }
    }
    throw new MalformedDataException("a number is longer than ten bytes");
  }

  /** Writes where there is room for {@link #MOST_BYTES}, and says where it ended. */
  public static int write(long value, byte[] out, int start) {
    int at = start;
    for (; (value >>> 7) != 0; value >>>= 7) {
      out[at++] = (byte) (value | 0x80);
    }
    out[at] = (byte) value;
    return at + 1;
  }

  public static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  public static long unzigzag(long zigzag) {
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}
