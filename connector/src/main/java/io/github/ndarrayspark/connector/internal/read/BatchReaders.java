package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.format.internal.file.ReadCounters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads {@link BatchTask}s. */
public final class BatchReaders implements PartitionReaderFactory {
  @Override
  public boolean supportColumnarReads(InputPartition partition) {
    return true;
  }

  @Override
  public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
    List<ReadCounters> counters = new ArrayList<>();
    return new Reader<>(((BatchTask) partition).open(counters::add), counters);
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    List<ReadCounters> counters = new ArrayList<>();
    Supplier<ColumnarBatch> batches = ((BatchTask) partition).open(counters::add);
    return new Reader<>(
        new Supplier<>() {
          private Iterator<InternalRow> rows = Collections.emptyIterator();

          @Override
          public InternalRow get() {
            while (!rows.hasNext()) {
              ColumnarBatch batch = batches.get();
              if (batch == null) {
                return null;
              }
              rows = batch.rowIterator();
            }
            return rows.next();
          }
        },
        counters);
  }

  private static final class Reader<T> implements PartitionReader<T> {
    private final Supplier<T> source;
    private final List<ReadCounters> counters;
    private T current;

    Reader(Supplier<T> source, List<ReadCounters> counters) {
      this.source = source;
      this.counters = counters;
    }

    @Override
    public boolean next() {
      current = source.get();
      return current != null;
    }

    @Override
    public T get() {
      return current;
    }

    @Override
    public CustomTaskMetric[] currentMetricsValues() {
      return ScanMetrics.of(counters);
    }

    @Override
    public void close() {}
  }
}
