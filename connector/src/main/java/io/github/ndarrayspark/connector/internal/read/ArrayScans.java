package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.StructType;

/** Reads files as they are, for a stream that follows commits. */
public final class ArrayScans {
  private ArrayScans() {}

  /**
   * Partitions for {@link BatchReaders} that give every version in the files whose system time lies
   * after one time and at or before another, whatever has since become of it.
   */
  public static InputPartition[] ofFiles(
      ArrayRef array,
      ArraySchema schema,
      StructType fields,
      List<DataFile> files,
      long afterMillis,
      long untilMillis) {
    Filter written =
        new Filter.InKeys(Cells.SYSTEM_TIME, KeySet.between(afterMillis + 1, untilMillis));
    ArraySchema keepingAll =
        new ArraySchema(
            schema.dimensions(),
            schema.attributes(),
            schema.sortColumns(),
            schema.cellOrder(),
            true,
            schema.cellCapacity());
    Query query =
        new Query(keepingAll, ReadTime.LATEST, written, CellColumn.sources(schema, fields));
    TaskStorage storage = array.forTasks();
    return new ScanPlan(query, files.stream().map(ArrayScans::current).toList())
        .splits(array.parallelism()).stream()
            .map(split -> new CellTask(storage, query, split, fields, Map.of(), Long.MAX_VALUE))
            .toArray(InputPartition[]::new);
  }

  private static DataFile current(DataFile file) {
    return new DataFile(
        file.path(),
        file.size(),
        file.indexOffset(),
        file.indexChecksum(),
        file.run(),
        file.cells(),
        file.tiles(),
        file.columns(),
        file.minSystemTime(),
        file.maxSystemTime(),
        DataFile.NEVER,
        DataFile.NEVER,
        DataFile.NEVER,
        file.hasValidTimes(),
        file.ranges());
  }
}
