package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.read.ScanMetrics;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.SerializableConfiguration;

/** Reads splits of files into Spark's batches, showing positions as their labels. */
record FileReaders(
    Broadcast<SerializableConfiguration> conf, ArraySchema schema, StructType fields, Filter filter)
    implements PartitionReaderFactory {

  record Piece(SourceSplit split) implements InputPartition {}

  private record Metric(String name, long value) implements CustomTaskMetric {}

  @Override
  public boolean supportColumnarReads(InputPartition partition) {
    return true;
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    throw new UnsupportedOperationException("Files are read in batches only");
  }

  @Override
  public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
    int[] columns = Stream.of(fields.fieldNames()).mapToInt(schema::column).toArray();
    BatchReader reader = ((Piece) partition).split().open(conf.value().value(), columns, filter);
    return new PartitionReader<>() {
      private BatchReader.CellBatch batch;

      @Override
      public boolean next() {
        batch = reader.next();
        return batch != null;
      }

      @Override
      public ColumnarBatch get() {
        List<Vector> shown =
            IntStream.range(0, columns.length)
                .mapToObj(i -> schema.shown(columns[i], batch.columns().get(i)))
                .toList();
        return SparkColumns.batch(fields, shown, batch.length());
      }

      @Override
      public CustomTaskMetric[] currentMetricsValues() {
        return new CustomTaskMetric[] {
          new Metric(new ScanMetrics.BytesRead().name(), reader.bytesRead())
        };
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
