package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.Bits;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;

/** A Spark column that reads a vector's arrays in place. A subclass has the getters of its type. */
abstract class HeapColumn extends ColumnVector {
  private final long[] validity;
  private final int length;

  HeapColumn(DataType type, int length, long[] validity) {
    super(type);
    this.length = length;
    this.validity = validity;
  }

  @Override
  public final boolean hasNull() {
    return numNulls() > 0;
  }

  @Override
  public final int numNulls() {
    return validity == null ? 0 : length - Bits.count(validity, length);
  }

  @Override
  public final boolean isNullAt(int row) {
    return validity != null && !Bits.get(validity, row);
  }

  @Override
  public final void close() {}

  @Override
  public boolean getBoolean(int row) {
    throw wrongType();
  }

  @Override
  public final byte getByte(int row) {
    return (byte) getInt(row);
  }

  @Override
  public final short getShort(int row) {
    return (short) getInt(row);
  }

  @Override
  public int getInt(int row) {
    throw wrongType();
  }

  @Override
  public long getLong(int row) {
    throw wrongType();
  }

  @Override
  public float getFloat(int row) {
    throw wrongType();
  }

  @Override
  public double getDouble(int row) {
    throw wrongType();
  }

  @Override
  public ColumnarArray getArray(int row) {
    throw wrongType();
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw wrongType();
  }

  @Override
  public Decimal getDecimal(int row, int precision, int scale) {
    throw wrongType();
  }

  @Override
  public UTF8String getUTF8String(int row) {
    throw wrongType();
  }

  @Override
  public byte[] getBinary(int row) {
    throw wrongType();
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    throw wrongType();
  }

  private UnsupportedOperationException wrongType() {
    return new UnsupportedOperationException("Wrong getter for a column of " + dataType());
  }
}
