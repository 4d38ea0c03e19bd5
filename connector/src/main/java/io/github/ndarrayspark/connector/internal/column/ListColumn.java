package io.github.ndarrayspark.connector.internal.column;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;

/** The Spark column of a list vector. */
final class ListColumn extends HeapColumn {
  private final int[] offsets;
  private final ColumnVector elements;

  ListColumn(DataType type, int[] offsets, int length, long[] validity, ColumnVector elements) {
    super(type, length, validity);
    this.offsets = offsets;
    this.elements = elements;
  }

  @Override
  public ColumnarArray getArray(int row) {
    return isNullAt(row)
        ? null
        : new ColumnarArray(elements, offsets[row], offsets[row + 1] - offsets[row]);
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return elements;
  }
}
