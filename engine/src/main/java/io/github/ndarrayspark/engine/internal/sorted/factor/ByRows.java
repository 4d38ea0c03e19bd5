package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Computes expressions a row at a time, with Spark's own code. */
final class ByRows {
  private final List<Expression> expressions;
  private final Map<Integer, DataType> inputs = new HashMap<>();
  private UnsafeProjection projection;

  /** Takes bound expressions of types that columns can hold. */
  ByRows(List<Expression> expressions) {
    this.expressions = expressions;
    expressions.forEach(expression -> findInputs(expression, inputs));
  }

  /** Notes the type of each column that an expression reads. */
  static void findInputs(Expression node, Map<Integer, DataType> inputs) {
    if (node instanceof BoundReference column) {
      inputs.put(column.ordinal(), column.dataType());
    }
    Scala.list(node.children()).forEach(child -> findInputs(child, inputs));
  }

  List<Series> apply(List<Series> columns, int rows) {
    if (expressions.isEmpty()) {
      return List.of();
    }
    if (projection == null) {
      projection = UnsafeProjection.create(Scala.<Expression>seq(expressions));
      projection.initialize(TaskContext.getPartitionId());
    }
    ColumnVector[] vectors = new ColumnVector[columns.size()];
    inputs.forEach((at, type) -> vectors[at] = SparkBatches.of(type, columns.get(at)));
    DType[] types =
        expressions.stream().map(each -> Schemas.toType(each.dataType())).toArray(DType[]::new);
    VectorBuilder[] results = new VectorBuilder[types.length];
    Arrays.setAll(results, i -> new VectorBuilder(types[i], rows));
    ColumnarBatch batch = new ColumnarBatch(vectors, rows);
    for (int row = 0; row < rows; row++) {
      UnsafeRow values = projection.apply(batch.getRow(row));
      for (int i = 0; i < types.length; i++) {
        RowAppender.append(values, i, types[i], results[i]);
      }
    }
    return Stream.of(results).map(result -> SeriesFactory.of(result.build())).toList();
  }
}
