package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.engine.internal.exec.TileMetrics;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.engine.internal.sorted.scan.TableRead;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Runs a pipeline over one share of a table, and shows its batches to Spark. */
record PipelineTask(
    TaskStorage storage,
    TableRead read,
    List<Step> steps,
    List<DataType> types,
    TileMetrics metrics)
    implements FlatMapFunction<TableShares.Share, ColumnarBatch> {
  @Override
  public Iterator<ColumnarBatch> call(TableShares.Share share) {
    TileFiles files = storage.files(share.query().schema());
    metrics.addAtEnd(() -> List.of(files.counters()));
    TaskContext task = TaskContext.get();
    Supplier<RowBlocks> opener =
        () -> {
          RowBlocks stored = read.open(files, share.query(), share.split());
          return () -> {
            task.killTaskIfInterrupted();
            return stored.next();
          };
        };
    for (Step step : steps) {
      Supplier<RowBlocks> input = opener;
      opener = () -> step.open(input);
    }
    return new Output(opener.get());
  }

  private final class Output implements Iterator<ColumnarBatch> {
    private final RowBlocks batches;
    private RowBlock current;
    private boolean isFresh;

    Output(RowBlocks batches) {
      this.batches = batches;
    }

    @Override
    public boolean hasNext() {
      if (!isFresh) {
        if (current != null) {
          current.arena().release();
        }
        current = batches.next();
        isFresh = true;
      }
      return current != null;
    }

    @Override
    public ColumnarBatch next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      isFresh = false;
      metrics.addRows(current.rows());
      ColumnVector[] vectors = new ColumnVector[types.size()];
      Arrays.setAll(vectors, i -> SparkBatches.of(types.get(i), current.column(i)));
      return new ColumnarBatch(vectors, current.rows());
    }
  }
}
