package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.Objects;

/** Parquet's PLAIN encoding, for the index's columns, which have no nulls. */
final class PlainValues {
  private PlainValues() {}

  static byte[] write(Vector vector) {
    int count = vector.length();
    ByteBuffer out = ByteBuffer.allocate((int) vector.byteSize()).order(ByteOrder.LITTLE_ENDIAN);
    if (vector instanceof IntVector ints) {
      out.asIntBuffer().put(ints.values(), 0, count);
    } else if (vector instanceof LongVector longs) {
      out.asLongBuffer().put(longs.values(), 0, count);
    } else if (vector instanceof FloatVector floats) {
      out.asFloatBuffer().put(floats.values(), 0, count);
    } else if (vector instanceof DoubleVector doubles) {
      out.asDoubleBuffer().put(doubles.values(), 0, count);
    } else if (vector instanceof BoolVector bools) {
      out.put(BitSet.valueOf(bools.bits()).toByteArray());
    } else {
      for (int i = 0; i < count; i++) {
        byte[] value = ((BytesVector) vector).value(i);
        out.putInt(value.length).put(value);
      }
    }
    return out.array();
  }

  static Vector read(byte[] bytes, DType type, int count) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    VectorBuilder values = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      switch (type.physical()) {
        case BOOL -> values.addBool(((bytes[i >>> 3] >>> (i & 7)) & 1) != 0);
        case INT -> values.addInt(in.getInt());
        case LONG -> values.addLong(in.getLong());
        case FLOAT -> values.addFloat(in.getFloat());
        case DOUBLE -> values.addDouble(in.getDouble());
        case BYTES, LIST, STRUCT -> {
          int size = in.getInt();
          byte[] value = new byte[Objects.checkIndex(size, in.remaining() + 1)];
          in.get(value);
          values.addBytes(value);
        }
      }
    }
    return values.build();
  }
}
