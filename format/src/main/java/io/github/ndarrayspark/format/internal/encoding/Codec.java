package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Turns vectors into bytes and back. The bytes hold neither the type nor the length. */
public final class Codec {
  private Codec() {}

  /**
   * Encodes for storage.
   *
   * @param shape the row-major shape of a full tile, or null
   */
  public static byte[] encode(Vector vector, int[] shape) {
    return encodeFast(vector);
  }

  /** Encodes at nearly the speed of a copy. */
  public static byte[] encodeFast(Vector vector) {
    ByteBuffer out =
        ByteBuffer.allocate((int) (vector.byteSize() * 5 / 2) + 1024)
            .order(ByteOrder.LITTLE_ENDIAN);
    write(out, vector);
    return Arrays.copyOf(out.array(), out.position());
  }

  /** A view of encoded bytes, which must not change while it is in use. */
  public static EncodedArray view(byte[] bytes, int offset, int size, DType type, int length) {
    return new EncodedArray(ByteBuffer.wrap(bytes, offset, size), type, length);
  }

  private static void write(ByteBuffer out, Vector vector) {
    int n = vector.length();
    out.put((byte) (vector.validity() == null ? 0 : 1));
    if (vector.validity() != null) {
      putLongs(out, vector.validity(), (n + 63) / 64);
    }
    if (vector instanceof BoolVector v) {
      putLongs(out, v.bits(), (n + 63) / 64);
    } else if (vector instanceof IntVector v) {
      putInts(out, v.values(), n);
    } else if (vector instanceof LongVector v) {
      putLongs(out, v.values(), n);
    } else if (vector instanceof FloatVector v) {
      skip(out, 4 * n).asFloatBuffer().put(v.values(), 0, n);
    } else if (vector instanceof DoubleVector v) {
      skip(out, 8 * n).asDoubleBuffer().put(v.values(), 0, n);
    } else if (vector instanceof BytesVector v) {
      putInts(out, v.offsets(), n + 1);
      out.put(v.bytes(), 0, v.offsets()[n]);
    } else if (vector instanceof ListVector v) {
      putInts(out, v.offsets(), n + 1);
      write(out, v.elements().slice(0, v.offsets()[n]));
    }
  }

  static Vector read(ByteBuffer in, DType type, int n) {
    long[] validity = in.get() == 0 ? null : longs(in, (n + 63) / 64);
    return switch (type.physical()) {
      case BOOL -> new BoolVector(longs(in, (n + 63) / 64), n, validity);
      case INT -> new IntVector(type, ints(in, n), n, validity);
      case LONG -> new LongVector(type, longs(in, n), n, validity);
      case FLOAT -> {
        float[] values = new float[n];
        skip(in, 4 * n).asFloatBuffer().get(values);
        yield new FloatVector(type, values, n, validity);
      }
      case DOUBLE -> {
        double[] values = new double[n];
        skip(in, 8 * n).asDoubleBuffer().get(values);
        yield new DoubleVector(type, values, n, validity);
      }
      case BYTES -> {
        int[] offsets = ints(in, n + 1);
        byte[] bytes = new byte[offsets[n]];
        in.get(bytes);
        yield new BytesVector(type, offsets, bytes, n, validity);
      }
      case LIST -> {
        int[] offsets = ints(in, n + 1);
        yield new ListVector(offsets, read(in, type.element(), offsets[n]), n, validity);
      }
    };
  }

  private static ByteBuffer skip(ByteBuffer buffer, int size) {
    ByteBuffer part = buffer.slice(buffer.position(), size).order(ByteOrder.LITTLE_ENDIAN);
    buffer.position(buffer.position() + size);
    return part;
  }

  private static void putInts(ByteBuffer out, int[] values, int n) {
    skip(out, 4 * n).asIntBuffer().put(values, 0, n);
  }

  private static void putLongs(ByteBuffer out, long[] values, int n) {
    skip(out, 8 * n).asLongBuffer().put(values, 0, n);
  }

  private static int[] ints(ByteBuffer in, int n) {
    int[] values = new int[n];
    skip(in, 4 * n).asIntBuffer().get(values);
    return values;
  }

  private static long[] longs(ByteBuffer in, int n) {
    long[] values = new long[n];
    skip(in, 8 * n).asLongBuffer().get(values);
    return values;
  }
}
