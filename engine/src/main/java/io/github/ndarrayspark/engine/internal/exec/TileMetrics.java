package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.read.ScanMetrics;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Task;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;
import org.apache.spark.util.TaskCompletionListener;

/** The figures that Spark's UI shows for work on tiles: those of a scan, and the rows given. */
public record TileMetrics(Map<String, SQLMetric> byName) implements Serializable {
  private static final String ROWS = "numOutputRows";

  static TileMetrics create(SparkContext context) {
    Map<String, SQLMetric> byName = new HashMap<>();
    byName.put(ROWS, SQLMetrics.createMetric(context, "number of output rows"));
    for (var metric : ScanMetrics.all()) {
      byName.put(metric.name(), SQLMetrics.createMetric(context, metric.description()));
    }
    return new TileMetrics(byName);
  }

  @SuppressWarnings("unchecked") // Java sees a raw result of the sum.
  scala.collection.immutable.Map<String, SQLMetric> toScala() {
    scala.collection.immutable.Map<String, SQLMetric> all =
        scala.collection.immutable.Map$.MODULE$.empty();
    for (Map.Entry<String, SQLMetric> metric : byName.entrySet()) {
      all = all.$plus(new scala.Tuple2<>(metric.getKey(), metric.getValue()));
    }
    return all;
  }

  /** Reads a job's cells, and counts. */
  Batches read(Grid grid, Job job, Map<Long, Pile> points) {

    Task task = new Task(job.splits(), points, job.limits());
    addAtEnd(task::counters);
    return grid.open(task)
        .read(job.region())
        .map(
            batch -> {
              addRows(batch.rows().count());
              return batch;
            });
  }

  public void addPruned(ScanPlan plan) {
    ReadCounters pruned = new ReadCounters();
    pruned.addSkipped(plan.skippedTiles(), plan.skippedBytes());
    add(List.of(pruned));
  }

  public void addRows(int count) {
    byName.get(ROWS).add(count);
  }

  /** Counts what the running task has read, once it ends. */
  public void addAtEnd(Supplier<List<ReadCounters>> counters) {
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) ended -> add(counters.get()));
  }

  private void add(List<ReadCounters> counters) {
    for (var value : ScanMetrics.of(counters)) {
      byName.get(value.name()).add(value.value());
    }
  }
}
