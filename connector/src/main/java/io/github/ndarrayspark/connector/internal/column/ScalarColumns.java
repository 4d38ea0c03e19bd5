package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;

/** The Spark columns of scalar vectors. */
final class ScalarColumns {
  private ScalarColumns() {}

  static final class Bools extends HeapColumn {
    private final BoolVector vector;

    Bools(DataType type, BoolVector vector) {
      super(type, vector.length(), vector.validity());
      this.vector = vector;
    }

    @Override
    public boolean getBoolean(int row) {
      return vector.value(row);
    }
  }

  /** Generated loops over arrays ask for the values, to read them without a call for each. */
  abstract static class Numbers extends HeapColumn implements Supplier<Object> {
    private final Object array;

    Numbers(DataType type, Vector vector, Object array) {
      super(type, vector.length(), vector.validity());
      this.array = array;
    }

    /** The primitive array of the values, or null if any is NULL. */
    @Override
    public final Object get() {
      return hasNull() ? null : array;
    }
  }

  static final class Ints extends Numbers {
    private final int[] values;

    Ints(DataType type, IntVector vector) {
      super(type, vector, vector.values());
      this.values = vector.values();
    }

    @Override
    public int getInt(int row) {
      return values[row];
    }

    @Override
    public int[] getInts(int row, int count) {
      return Arrays.copyOfRange(values, row, row + count);
    }
  }

  static final class Longs extends Numbers {
    private final long[] values;

    Longs(DataType type, LongVector vector) {
      super(type, vector, vector.values());
      this.values = vector.values();
    }

    @Override
    public long getLong(int row) {
      return values[row];
    }

    @Override
    public long[] getLongs(int row, int count) {
      return Arrays.copyOfRange(values, row, row + count);
    }

    @Override
    public Decimal getDecimal(int row, int precision, int scale) {
      return isNullAt(row) ? null : Decimal.createUnsafe(values[row], precision, scale);
    }
  }

  static final class Floats extends Numbers {
    private final float[] values;

    Floats(DataType type, FloatVector vector) {
      super(type, vector, vector.values());
      this.values = vector.values();
    }

    @Override
    public float getFloat(int row) {
      return values[row];
    }

    @Override
    public float[] getFloats(int row, int count) {
      return Arrays.copyOfRange(values, row, row + count);
    }
  }

  static final class Doubles extends Numbers {
    private final double[] values;

    Doubles(DataType type, DoubleVector vector) {
      super(type, vector, vector.values());
      this.values = vector.values();
    }

    @Override
    public double getDouble(int row) {
      return values[row];
    }

    @Override
    public double[] getDoubles(int row, int count) {
      return Arrays.copyOfRange(values, row, row + count);
    }
  }

  static final class Bytes extends HeapColumn {
    private final BytesVector vector;

    Bytes(DataType type, BytesVector vector) {
      super(type, vector.length(), vector.validity());
      this.vector = vector;
    }

    @Override
    public UTF8String getUTF8String(int row) {
      int[] offsets = vector.offsets();
      return isNullAt(row)
          ? null
          : UTF8String.fromBytes(vector.bytes(), offsets[row], offsets[row + 1] - offsets[row]);
    }

    @Override
    public byte[] getBinary(int row) {
      return isNullAt(row) ? null : vector.value(row);
    }

    @Override
    public Decimal getDecimal(int row, int precision, int scale) {
      return isNullAt(row)
          ? null
          : Decimal.apply(
              new BigDecimal(new BigInteger(vector.value(row)), scale), precision, scale);
    }
  }

  /** Coordinates in a full tile: its origin plus offsets that tiles of one shape share. */
  static final class Coordinates extends HeapColumn {
    private final long origin;
    private final int[] offsets;

    Coordinates(DataType type, long origin, int[] offsets) {
      super(type, offsets.length, null);
      this.origin = origin;
      this.offsets = offsets;
    }

    @Override
    public int getInt(int row) {
      return (int) origin + offsets[row];
    }

    @Override
    public long getLong(int row) {
      return origin + offsets[row];
    }
  }
}
