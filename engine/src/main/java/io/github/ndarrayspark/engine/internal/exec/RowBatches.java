package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Shows the cells of a grid to Spark. */
final class RowBatches implements Iterator<ColumnarBatch> {
  private final Batches cells;
  private final List<DataType> types;
  private final Scratch scratch = new Scratch();
  private Batch next;
  private boolean hasEnded;

  RowBatches(Batches cells, List<DataType> types) {
    this.cells = cells;
    this.types = types;
  }

  @Override
  public boolean hasNext() {
    if (next == null && !hasEnded) {
      next = cells.next();
      hasEnded = next == null;
    }
    return next != null;
  }

  @Override
  public ColumnarBatch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Batch batch = next;
    next = null;
    scratch.reclaim();
    ColumnVector[] columns = new ColumnVector[types.size()];
    Arrays.setAll(
        columns,
        i -> SparkColumns.of(types.get(i), batch.columns().get(i).flat(batch.rows(), scratch)));
    return new ColumnarBatch(columns, batch.rows().count());
  }
}
