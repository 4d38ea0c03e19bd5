package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/** Copies canonical vectors into the buffers of an Arrow batch. */
final class BatchBuilder implements AutoCloseable {
  private static final int DECIMAL_BYTES = 16;

  private final BufferAllocator allocator;
  private final List<ArrowFieldNode> nodes = new ArrayList<>();
  private final List<ArrowBuf> buffers = new ArrayList<>();

  BatchBuilder(BufferAllocator allocator) {
    this.allocator = allocator;
  }

  void add(Vector vector) {
    int length = vector.length();
    nodes.add(new ArrowFieldNode(length, vector.nullCount()));
    addBits(vector.validity() == null ? Bits.all(length) : vector.validity(), length);
    if (vector.type().kind() == DType.Kind.DECIMAL) {
      addDecimals(vector);
    } else if (vector instanceof BoolVector bools) {
      addBits(bools.bits(), length);
    } else if (vector instanceof IntVector ints) {
      addInts(ints);
    } else if (vector instanceof LongVector longs) {
      buffer(8L * length).asLongBuffer().put(longs.values(), 0, length);
    } else if (vector instanceof FloatVector floats) {
      buffer(4L * length).asFloatBuffer().put(floats.values(), 0, length);
    } else if (vector instanceof DoubleVector doubles) {
      buffer(8L * length).asDoubleBuffer().put(doubles.values(), 0, length);
    } else if (vector instanceof BytesVector bytes) {
      addOffsets(bytes.offsets(), length);
      buffer(bytes.offsets()[length]).put(bytes.bytes(), 0, bytes.offsets()[length]);
    } else if (vector instanceof ListVector lists) {
      addOffsets(lists.offsets(), length);
      add(lists.elements());
    } else if (vector instanceof StructVector structs) {
      structs.members().forEach(this::add);
    }
  }

  /** The batch, which shares the buffers and outlives this builder. */
  ArrowRecordBatch build(int rows) {
    return new ArrowRecordBatch(rows, nodes, buffers);
  }

  @Override
  public void close() {
    buffers.forEach(ArrowBuf::close);
  }

  private void addBits(long[] bits, int length) {
    int words = (length + 63) >>> 6;
    ByteBuffer out = buffer(8L * words);
    out.asLongBuffer().put(bits, 0, words);
    if (length % Long.SIZE != 0) {
      out.putLong(8 * (words - 1), bits[words - 1] & ((1L << length) - 1));
    }
  }

  private void addOffsets(int[] offsets, int length) {
    buffer(4L * (length + 1)).asIntBuffer().put(offsets, 0, length + 1);
  }

  private void addInts(IntVector ints) {
    int length = ints.length();
    int[] values = ints.values();
    if (ints.type().kind() == DType.Kind.INT8) {
      ByteBuffer out = buffer(length);
      for (int i = 0; i < length; i++) {
        out.put(i, (byte) values[i]);
      }
    } else if (ints.type().kind() == DType.Kind.INT16) {
      ByteBuffer out = buffer(2L * length);
      for (int i = 0; i < length; i++) {
        out.putShort(2 * i, (short) values[i]);
      }
    } else {
      buffer(4L * length).asIntBuffer().put(values, 0, length);
    }
  }

  private void addDecimals(Vector vector) {
    ByteBuffer out = buffer((long) DECIMAL_BYTES * vector.length());
    for (int i = 0; i < vector.length(); i++) {
      if (vector instanceof BytesVector wide && !wide.isNull(i)) {
        BigInteger unscaled = new BigInteger(wide.value(i));
        out.putLong(unscaled.longValue()).putLong(unscaled.shiftRight(Long.SIZE).longValue());
      } else {
        long unscaled = vector.isNull(i) ? 0 : ((LongVector) vector).values()[i];
        out.putLong(unscaled).putLong(unscaled >> 63);
      }
    }
  }

  private ByteBuffer buffer(long size) {
    ArrowBuf buffer = allocator.buffer(size);
    buffers.add(buffer);
    buffer.writerIndex(size);
    return buffer.nioBuffer(0, Math.toIntExact(size)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
