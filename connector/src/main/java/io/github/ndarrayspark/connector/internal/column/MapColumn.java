package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarMap;

/** The Spark column of lists of entries. */
final class MapColumn extends HeapColumn {
  private final int[] offsets;
  private final ColumnVector keys;
  private final ColumnVector values;

  MapColumn(MapType type, ListVector maps) {
    super(type, maps.length(), maps.validity());
    StructVector entries = (StructVector) maps.elements();
    this.offsets = maps.offsets();
    this.keys = SparkColumns.of(type.keyType(), entries.members().get(0));
    this.values = SparkColumns.of(type.valueType(), entries.members().get(1));
  }

  @Override
  public ColumnarMap getMap(int row) {
    return isNullAt(row)
        ? null
        : new ColumnarMap(keys, values, offsets[row], offsets[row + 1] - offsets[row]);
  }
}
