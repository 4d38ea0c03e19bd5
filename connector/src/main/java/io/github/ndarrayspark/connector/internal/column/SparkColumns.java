package io.github.ndarrayspark.connector.internal.column;

import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Shows vectors to Spark without copying them. */
public final class SparkColumns {
  private SparkColumns() {}

  public static ColumnVector of(DataType type, Vector vector) {
    return switch (vector.type().physical()) {
      case BOOL -> new ScalarColumns.Bools(type, (BoolVector) vector);
      case INT -> new ScalarColumns.Ints(type, (IntVector) vector);
      case LONG -> new ScalarColumns.Longs(type, (LongVector) vector);
      case FLOAT -> new ScalarColumns.Floats(type, (FloatVector) vector);
      case DOUBLE -> new ScalarColumns.Doubles(type, (DoubleVector) vector);
      case BYTES -> new ScalarColumns.Bytes(type, (BytesVector) vector);
      case LIST -> {
        ListVector lists = (ListVector) vector;
        if (type instanceof MapType map) {
          yield new MapColumn(map, lists);
        }
        ColumnVector elements = of(((ArrayType) type).elementType(), lists.elements());
        yield new ListColumn(type, lists.offsets(), lists.length(), lists.validity(), elements);
      }
      case STRUCT -> new StructColumn((StructType) type, (StructVector) vector);
    };
  }

  /** Lists that lie between neighbouring offsets, which need not start at 0. */
  public static ColumnVector ofLists(
      DataType type, int[] offsets, long[] validity, ColumnVector elements) {
    return new ListColumn(type, offsets, offsets.length - 1, validity, elements);
  }

  /** Whole numbers, given as a base and each one's distance from it. */
  public static ColumnVector ofOffsets(DataType type, long origin, int[] offsets) {
    return new ScalarColumns.Coordinates(type, origin, offsets);
  }

  /** A batch of vectors that are in the order of the schema. */
  public static ColumnarBatch batch(StructType schema, List<Vector> vectors, int rows) {
    ColumnVector[] columns = new ColumnVector[vectors.size()];
    Arrays.setAll(columns, i -> of(schema.fields()[i].dataType(), vectors.get(i)));
    return new ColumnarBatch(columns, rows);
  }
}
