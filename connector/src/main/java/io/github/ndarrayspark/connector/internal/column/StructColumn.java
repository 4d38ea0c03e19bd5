package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.StructVector;
import java.util.Arrays;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** The Spark column of a struct vector. */
final class StructColumn extends HeapColumn {
  private final ColumnVector[] members;

  StructColumn(StructType type, StructVector structs) {
    super(type, structs.length(), structs.validity());
    this.members = new ColumnVector[type.length()];
    Arrays.setAll(
        members, i -> SparkColumns.of(type.fields()[i].dataType(), structs.members().get(i)));
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return members[ordinal];
  }
}
