package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.sorted.scan.Cuts;
import io.github.ndarrayspark.engine.internal.sorted.scan.TableRead;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.internal.SQLConf;

/** The tasks of a pipeline: what each reads of the table. */
record TableShares(TableRead read, List<Share> tasks) {
  /** One task's files, and the query narrowed to its rows. */
  record Share(Query query, Split split) implements Serializable {}

  /** There is always at least one task. */
  static TableShares of(Pipeline pipeline, SQLConf conf) {
    ArrayScan scan = pipeline.scan();
    ArraySchema schema = scan.plan().query().schema();
    List<String> names = List.of(scan.readSchema().fieldNames());
    List<Integer> columns = names.stream().map(schema::indexOf).toList();
    int depth = pipeline.spread() == Pipeline.Spread.ANYHOW ? 0 : pipeline.order().depth();
    List<Integer> keys = Arrays.stream(schema.keyColumns()).limit(depth).boxed().toList();
    ScanPlan plan =
        scan.plan().selecting(Stream.concat(columns.stream(), keys.stream()).distinct().toList());
    TableRead read =
        new TableRead(
            columns,
            names.stream()
                .map(name -> scan.levels().getOrDefault(name, Integer.MAX_VALUE))
                .toList(),
            keys,
            scan.limit(),
            Limits.of(scan.array().spark()).memory());
    List<Share> tasks =
        switch (pipeline.spread()) {
          case ANYHOW ->
              plan.splits(scan.array().parallelism()).stream()
                  .map(split -> new Share(plan.query(), split))
                  .toList();
          case BY_FIRST_KEY ->
              Cuts.of(plan, new TileFiles(scan.array().storage(), schema), worth(scan, conf))
                  .stream()
                  .map(plan::and)
                  .map(TableShares::whole)
                  .toList();
          case ONE_TASK -> List.of();
        };
    return new TableShares(read, tasks.isEmpty() ? List.of(whole(plan)) : tasks);
  }

  /** How many tasks a scan is worth. */
  static int worth(ArrayScan scan, SQLConf conf) {
    long bytes = scan.plan().files().stream().mapToLong(DataFile::size).sum();
    long tiles = scan.plan().files().stream().mapToLong(DataFile::tiles).sum();
    long bySize = Math.min(tiles, bytes / Math.max(1, conf.filesMaxPartitionBytes()));
    return (int) Math.max(scan.plan().tasks(scan.array().parallelism()), bySize);
  }

  private static Share whole(ScanPlan plan) {
    return new Share(plan.query(), plan.whole());
  }
}
