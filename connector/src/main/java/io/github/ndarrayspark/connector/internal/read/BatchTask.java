package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A partition that knows how to read itself. {@link BatchReaders} runs it. */
public interface BatchTask extends InputPartition {
  /**
   * Starts to read. The supplier gives null after the last batch.
   *
   * @param counters takes the counters of every array that is opened
   */
  Supplier<ColumnarBatch> open(Consumer<ReadCounters> counters);

  /** The same task, which also reports what the driver pruned. */
  static BatchTask reporting(ScanPlan plan, BatchTask task) {
    long tiles = plan.skippedTiles();
    long bytes = plan.skippedBytes();
    return counters -> {
      ReadCounters pruned = new ReadCounters();
      pruned.addSkipped(tiles, bytes);
      counters.accept(pruned);
      return task.open(counters);
    };
  }
}
