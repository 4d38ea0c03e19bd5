package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.ListVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;

/** The Spark column of a list vector. */
final class ListColumn extends HeapColumn {
  private final int[] offsets;
  private final ColumnVector elements;

  ListColumn(DataType type, ListVector vector, ColumnVector elements) {
    super(type, vector.length(), vector.validity());
    this.offsets = vector.offsets();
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
