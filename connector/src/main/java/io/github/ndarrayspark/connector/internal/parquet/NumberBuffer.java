package io.github.ndarrayspark.connector.internal.parquet;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;

/** A growable array of one of Parquet's four numeric types. */
final class NumberBuffer {
  private final DataType type;
  private Object values;

  NumberBuffer(DataType type) {
    this.type = type;
    if (type.equals(DataTypes.IntegerType)) {
      values = new int[0];
    } else if (type.equals(DataTypes.LongType)) {
      values = new long[0];
    } else {
      values = type.equals(DataTypes.FloatType) ? new float[0] : new double[0];
    }
  }

  /** Makes room for {@code length} numbers, keeping those there are. */
  void reserve(int length) {
    int old = Array.getLength(values);
    if (old < length) {
      int capacity = Math.max(length, old + old / 2);
      Object larger = Array.newInstance(values.getClass().getComponentType(), capacity);
      System.arraycopy(values, 0, larger, 0, old);
      values = larger;
    }
  }

  void move(int from, int to, int count) {
    System.arraycopy(values, from, values, to, count);
  }

  void readPlain(PageBytes page, int at, int count) throws IOException {
    ByteBuffer plain = page.plain((long) count * type.defaultSize());
    reserve(at + count);
    if (values instanceof int[] ints) {
      plain.asIntBuffer().get(ints, at, count);
    } else if (values instanceof long[] longs) {
      plain.asLongBuffer().get(longs, at, count);
    } else if (values instanceof float[] floats) {
      plain.asFloatBuffer().get(floats, at, count);
    } else {
      plain.asDoubleBuffer().get((double[]) values, at, count);
    }
  }

  void lookUp(NumberBuffer dictionary, int[] ids, int at, int count) {
    if (values instanceof int[] ints) {
      int[] entries = (int[]) dictionary.values;
      for (int i = 0; i < count; i++) {
        ints[at + i] = entries[ids[i]];
      }
    } else if (values instanceof long[] longs) {
      long[] entries = (long[]) dictionary.values;
      for (int i = 0; i < count; i++) {
        longs[at + i] = entries[ids[i]];
      }
    } else if (values instanceof float[] floats) {
      float[] entries = (float[]) dictionary.values;
      for (int i = 0; i < count; i++) {
        floats[at + i] = entries[ids[i]];
      }
    } else {
      double[] doubles = (double[]) values;
      double[] entries = (double[]) dictionary.values;
      for (int i = 0; i < count; i++) {
        doubles[at + i] = entries[ids[i]];
      }
    }
  }

  /** The first {@code length} numbers, not copied. */
  ColumnVector column(int length, long[] validity) {
    DType stored = Schemas.toType(type);
    Vector vector;
    if (values instanceof int[] ints) {
      vector = new IntVector(stored, ints, length, validity);
    } else if (values instanceof long[] longs) {
      vector = new LongVector(stored, longs, length, validity);
    } else if (values instanceof float[] floats) {
      vector = new FloatVector(stored, floats, length, validity);
    } else {
      vector = new DoubleVector(stored, (double[]) values, length, validity);
    }
    return SparkColumns.of(type, vector);
  }
}
