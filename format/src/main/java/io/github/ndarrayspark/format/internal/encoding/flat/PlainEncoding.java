package io.github.ndarrayspark.format.internal.encoding.flat;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.encoding.buffers.Blob;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Fixed-width values as they lie in memory, in a buffer that may be compressed. */
public final class PlainEncoding implements Encoding {
  public static final int ID = 0;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isFixedWidth(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    return new View(type, length, new Blob(in, byteSize(type, length)));
  }

  public static Node write(Vector vector) {
    Node node = new Node(ID).varint(0);
    int size = Math.toIntExact(byteSize(vector.type(), vector.length()));
    int at = node.reserve(size);
    copy(vector, ByteBuffer.wrap(node.array(), at, size));
    return node;
  }

  public static Node write(Vector vector, Blob.Method method) {
    byte[] bytes = bytes(vector);
    return new Node(ID).child(Blob.write(method, bytes, bytes.length));
  }

  public static Node compress(Vector vector) {
    byte[] bytes = bytes(vector);
    return new Node(ID).child(Blob.compress(bytes, bytes.length)).slow(4 * vector.length());
  }

  public static long byteSize(DType type, int length) {
    return ((long) length * Words.width(type) + 7) / 8;
  }

  public static byte[] bytes(Vector vector) {
    byte[] bytes = new byte[Math.toIntExact(byteSize(vector.type(), vector.length()))];
    copy(vector, ByteBuffer.wrap(bytes));
    return bytes;
  }

  private static void copy(Vector vector, ByteBuffer out) {
    int length = vector.length();
    out.order(ByteOrder.LITTLE_ENDIAN);
    if (vector instanceof IntVector ints) {
      out.asIntBuffer().put(ints.values(), 0, length);
    } else if (vector instanceof LongVector longs) {
      out.asLongBuffer().put(longs.values(), 0, length);
    } else if (vector instanceof FloatVector floats) {
      out.asFloatBuffer().put(floats.values(), 0, length);
    } else if (vector instanceof DoubleVector doubles) {
      out.asDoubleBuffer().put(doubles.values(), 0, length);
    } else {
      long[] bits = ((BoolVector) vector).bits();
      for (int bit = 0; bit < length; bit += 8) {
        out.put((byte) ((bits[bit >>> 6] >>> bit) & ((1 << Math.min(8, length - bit)) - 1)));
      }
    }
  }

  private static final class View extends EncodedArray {
    private final Blob blob;

    View(DType type, int length, Blob blob) {
      super(blob.describe(), type, length);
      this.blob = blob;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      ByteBuffer data = blob.open(scratch);
      boolean isBool = type().physical() == Physical.BOOL;
      if (selection.isSparse() && !isBool) {
        Vector out = Words.allocate(type(), selection.count(), scratch);
        boolean wide = Words.width(type()) == Long.SIZE;
        for (int i = 0; i < out.length(); i++) {
          int position = selection.get(i);
          Words.set(out, i, wide ? data.getLong(8 * position) : data.getInt(4 * position));
        }
        return out;
      }
      int from = selection.from();
      int count = selection.to() - from;
      Vector out = Words.allocate(type(), count, scratch);
      if (out instanceof IntVector ints) {
        data.asIntBuffer().get(from, ints.values(), 0, count);
      } else if (out instanceof LongVector longs) {
        data.asLongBuffer().get(from, longs.values(), 0, count);
      } else if (out instanceof FloatVector floats) {
        data.asFloatBuffer().get(from, floats.values(), 0, count);
      } else if (out instanceof DoubleVector doubles) {
        data.asDoubleBuffer().get(from, doubles.values(), 0, count);
      } else {
        long[] bits = ((BoolVector) out).bits();
        long start = 8L * data.arrayOffset() + from;
        for (int bit = 0; bit < count; bit += 32) {
          int half = BitStream.read(data.array(), start + bit, Math.min(32, count - bit));
          bits[bit >>> 6] |= Integer.toUnsignedLong(half) << bit;
        }
      }
      return selection.pick(out, from, scratch);
    }
  }
}
