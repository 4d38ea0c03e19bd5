package io.github.ndarrayspark.connector.internal.maintain;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.write.Found;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/** Finds the cells to delete. */
public final class Deleter {
  private Deleter() {}

  /** Deletes the cells that pass a filter, as of a new commit. */
  public static void deleteWhere(ArrayView array, Filter filter) {
    TaskStorage storage = array.ref().forTasks();
    Revision.run(
        array,
        "DELETE",
        revision -> {
          Query query = new Query(revision.base().schema(), ReadTime.LATEST, filter, List.of());
          List<Split> splits =
              ScanPlan.of(query, revision.base()).splits(array.ref().parallelism());
          revision.reliesOn(new ReadSet(latest -> filter, ReadSet.Reliance.DELETED_CELLS));
          revision.remove(
              Transport.collect(
                  Transport.parallelize(array.ref().spark().sparkContext(), splits, splits.size())
                      .flatMap(
                          split ->
                              Found.in(storage.files(query.schema()), query, split).iterator())));
        });
  }

  /** The cells whose _file and _position are the two columns of some rows. */
  public static List<Found> find(Dataset<Row> addresses) {
    return Transport.collect(
        addresses.queryExecution().toRdd().toJavaRDD().mapPartitions(Deleter::gather));
  }

  /** Whether two of such rows name the same cell. */
  public static boolean repeatsACell(Dataset<Row> addresses) {
    Map<List<Object>, BitSet> tiles = new HashMap<>();
    for (Found found : find(addresses)) {
      tiles
          .computeIfAbsent(List.of(found.file(), found.tile()), tile -> new BitSet())
          .or(found.cells());
    }
    return tiles.values().stream().mapToLong(BitSet::cardinality).sum()
        < addresses.queryExecution().toRdd().count();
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
