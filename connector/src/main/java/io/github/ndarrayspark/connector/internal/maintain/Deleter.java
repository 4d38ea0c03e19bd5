package io.github.ndarrayspark.connector.internal.maintain;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.Jobs;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Deletion;
import io.github.ndarrayspark.format.internal.write.Found;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/** Deletes cells as of a new commit; reads at earlier times still see them. */
public final class Deleter {
  private static final int ATTEMPTS = 5;

  private Deleter() {}

  /**
   * Deletes the cells that a query finds, and says how many.
   *
   * @param matches the columns _file and _position of those cells, read from exactly the snapshot
   *     that it is given
   */
  public static long delete(ArrayView array, Function<Snapshot, Dataset<Row>> matches) {
    return run(
        array,
        base ->
            Transport.collect(
                matches
                    .apply(base)
                    .queryExecution()
                    .toRdd()
                    .toJavaRDD()
                    .mapPartitions(Deleter::gather)));
  }

  /** Deletes the cells that pass a filter, and says how many. */
  public static long deleteWhere(ArrayView array, Filter filter) {
    TaskStorage storage = array.ref().forTasks();
    return run(
        array,
        base -> {
          Query query = new Query(base.schema(), ReadTime.LATEST, filter, List.of());
          List<Split> splits = ScanPlan.of(query, base).splits(array.ref().parallelism());
          return Transport.collect(
              Transport.parallelize(array.ref().spark().sparkContext(), splits, splits.size())
                  .flatMap(
                      split -> Found.in(storage.files(query.schema()), query, split).iterator()));
        });
  }

  private static long run(ArrayView array, Function<Snapshot, List<Found>> search) {
    for (int attempt = 1; ; attempt++) {
      Snapshot base = array.current();
      try {
        return Jobs.run(() -> delete(array.ref(), base, search.apply(base)));
      } catch (ArrayException e) {
        if (attempt == ATTEMPTS || e.code() != ArrayException.Code.COMMIT_CONFLICT) {
          throw e;
        }
      }
    }
  }

  private static long delete(ArrayRef array, Snapshot base, List<Found> found) {
    List<Deletion> tasks = Deletion.plan(base, found);
    ArraySchema schema = base.schema();
    long targetBytes = ArraySettings.of(base.properties()).targetFileBytes();
    TaskStorage storage = array.forTasks();
    int slices = Math.min(tasks.size(), 4 * array.parallelism());
    List<Deletion.Outcome> outcomes =
        Transport.collect(
            Transport.parallelize(array.spark().sparkContext(), tasks, slices)
                .map(task -> task.run(storage.files(schema), targetBytes)));
    ArrayWriter.commit(array, base, Deletion.change(outcomes));
    return found.stream().mapToLong(tile -> tile.cells().cardinality()).sum();
  }

  private static Iterator<Found> gather(Iterator<InternalRow> rows) {
    Map<UTF8String, Map<Integer, BitSet>> files = new HashMap<>();
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      Map<Integer, BitSet> tiles = files.get(row.getUTF8String(0));
      if (tiles == null) {
        tiles = new HashMap<>();
        files.put(row.getUTF8String(0).clone(), tiles);
      }
      long position = row.getLong(1);
      tiles
          .computeIfAbsent((int) (position >>> Integer.SIZE), tile -> new BitSet())
          .set((int) position);
    }
    List<Found> found = new ArrayList<>();
    files.forEach(
        (file, tiles) ->
            tiles.forEach((tile, cells) -> found.add(new Found(file.toString(), tile, cells))));
    return found.iterator();
  }
}
