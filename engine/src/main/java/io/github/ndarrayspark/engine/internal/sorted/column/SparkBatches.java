package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** Shows columns to Spark. */
public final class SparkBatches {
  private SparkBatches() {}

  /** Whether columns can hold values of a type, structs apart. */
  public static boolean holds(DataType type) {
    return type instanceof ArrayType array
        ? holds(array.elementType())
        : type instanceof AtomicType && Schemas.toType(type) != null;
  }

  public static ColumnVector of(DataType type, Series column) {
    if (!(column instanceof Fields struct)) {
      return SparkColumns.of(type, column.vector());
    }
    StructField[] fields = ((StructType) type).fields();
    ColumnVector[] children = new ColumnVector[fields.length];
    Arrays.setAll(children, i -> of(fields[i].dataType(), struct.fields().get(i)));
    return new Structs(type, column.length(), children);
  }

  private static final class Structs extends ConstantColumnVector {
    private final ColumnVector[] children;

    Structs(DataType type, int length, ColumnVector[] children) {
      super(length, type);
      this.children = children;
    }

    @Override
    public ColumnVector getChild(int ordinal) {
      return children[ordinal];
    }

    @Override
    public void close() {}
  }
}
