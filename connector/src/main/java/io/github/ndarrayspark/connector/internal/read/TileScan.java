package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;

/** What all scans of arrays share: columnar {@link BatchTask}s, metrics and size estimates. */
public abstract class TileScan implements Batch, SupportsReportStatistics {
  private record Size(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  protected abstract long estimatedRows();

  /** The tasks, with what the plan pruned reported by the first. */
  protected static InputPartition[] partitions(ScanPlan plan, List<? extends BatchTask> tasks) {
    List<BatchTask> all = new ArrayList<>(tasks);
    if (all.isEmpty()) {
      all.add(counters -> () -> null);
    }
    all.set(0, BatchTask.reporting(plan, all.get(0)));
    return all.toArray(InputPartition[]::new);
  }

  /** The bytes of a row in memory, by Spark's own rule of thumb. */
  protected long estimatedRowBytes() {
    return Long.BYTES + (long) readSchema().defaultSize();
  }

  @Override
  public final Statistics estimateStatistics() {
    long rows = estimatedRows();
    return new Size(
        OptionalLong.of((long) Math.max(1, (double) rows * (double) estimatedRowBytes())),
        OptionalLong.of(rows));
  }

  @Override
  public final Batch toBatch() {
    return this;
  }

  @Override
  public final ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public final PartitionReaderFactory createReaderFactory() {
    return new BatchReaders();
  }

  @Override
  public final CustomMetric[] supportedCustomMetrics() {
    return ScanMetrics.all();
  }
}
