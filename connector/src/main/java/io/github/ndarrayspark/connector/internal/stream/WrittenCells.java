package io.github.ndarrayspark.connector.internal.stream;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.read.ArrayScans;
import io.github.ndarrayspark.connector.internal.read.BatchReaders;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Every version that was written after one system time and up to another, as a table. */
@SuppressWarnings("deprecation") // schema() is abstract in Spark 3.5.
record WrittenCells(ArrayRef array, Snapshot snapshot, StructType schema, long after, long through)
    implements SupportsRead, Scan, Batch {
  @Override
  public String name() {
    return array.name();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return () -> this;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    List<DataFile> files =
        snapshot.files().stream()
            .filter(file -> file.maxSystemTime() > after && file.minSystemTime() <= through)
            .toList();
    return ArrayScans.ofFiles(array, snapshot.schema(), schema, files, after, through);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new BatchReaders();
  }
}
