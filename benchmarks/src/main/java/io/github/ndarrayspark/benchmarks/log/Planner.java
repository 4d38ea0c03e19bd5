package io.github.ndarrayspark.benchmarks.log;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Opens a log and plans reads in a fresh JVM, printing one name and number a line. */
public final class Planner {
  private static final int PARALLELISM = 1000;

  private Planner() {}

  /** Takes the array's folder. */
  public static void main(String[] arguments) {
    Storage storage = Storage.at("file:" + arguments[0], new Configuration(false));
    long start = System.nanoTime();
    Snapshot snapshot = ArrayLog.at(storage).latest();
    print("open", (System.nanoTime() - start) / 1e6);
    print("files", plan(snapshot, slice(snapshot.schema())));
    print("cold", (System.nanoTime() - start) / 1e6);

    start = System.nanoTime();
    plan(ArrayLog.at(storage).latest(), slice(snapshot.schema()));
    print("warm", (System.nanoTime() - start) / 1e6);

    System.gc();
    print("heap", (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1e6);

    start = System.nanoTime();
    plan(snapshot, Filter.Constant.ALL);
    print("scan", (System.nanoTime() - start) / 1e6);
  }

  /** The time series at a point, which meets one file in every hundred. */
  private static Filter slice(ArraySchema schema) {
    return Filters.and(
        List.of(Filters.in(schema, 1, List.of(700L)), Filters.in(schema, 2, List.of(2000L))));
  }

  private static int plan(Snapshot snapshot, Filter filter) {
    Query query = new Query(snapshot.schema(), ReadTime.LATEST, filter, List.of(0, 1, 2, 3));
    ScanPlan plan = ScanPlan.of(query, snapshot);
    List<Split> splits = plan.splits(PARALLELISM);
    if (splits.stream().mapToInt(split -> split.parts().size()).sum() < plan.files().size()) {
      throw new IllegalStateException("The tasks leave files out");
    }
    return plan.files().size();
  }

  private static void print(String name, double value) {
    System.out.println(name + " " + value);
  }
}
