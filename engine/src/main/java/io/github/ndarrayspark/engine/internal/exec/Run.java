package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Gathered;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.grid.PointSample;
import io.github.ndarrayspark.engine.internal.grid.Reduce;
import io.github.ndarrayspark.engine.internal.grid.Scan;
import io.github.ndarrayspark.engine.internal.grid.Shares;
import io.github.ndarrayspark.engine.internal.grid.SmallTable;
import io.github.ndarrayspark.engine.internal.grid.Task;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.RowToColumnarExec;
import org.apache.spark.sql.execution.SparkPlan;
import scala.Tuple2;

/** Turns a grid into Spark's jobs, once it has been given what it takes from other plans. */
final class Run {
  private final SparkContext context;
  private final Limits limits;
  private final TileMetrics metrics;
  private final List<Grid> fed;
  private final List<SparkPlan> feeds;

  /** Takes the small tables and samples under a grid, and the plan that gives each its rows. */
  Run(
      SparkContext context,
      Limits limits,
      TileMetrics metrics,
      List<Grid> fed,
      List<SparkPlan> feeds) {
    this.context = context;
    this.limits = limits;
    this.metrics = metrics;
    this.fed = fed;
    this.feeds = feeds.stream().map(Run::asRows).toList();
  }

  /** Whether a grid reads no tiles once it is prepared, so that the driver can give its rows. */
  static boolean isLocal(Grid grid) {
    List<Grid.Input> inputs = grid.inputs(grid.domain());
    return grid instanceof Gathered
        || ((grid instanceof Mapped || grid instanceof Reduce) && isLocal(inputs.get(0).grid()));
  }

  /** The operators of a grid, for EXPLAIN. */
  static String describe(Grid grid) {
    String inputs = below(grid).stream().map(Run::describe).collect(Collectors.joining(", "));
    return inputs.isEmpty() || grid.describe().isEmpty()
        ? grid.describe() + inputs
        : grid.describe() + "(" + inputs + ")";
  }

  /** Runs the jobs whose results a grid's own tasks need. */
  void prepare(Grid grid) {
    for (int i = 0; i < fed.size(); i++) {
      if (fed.get(i) instanceof SmallTable table) {
        table.fill(feeds.get(i).executeCollect());
      }
    }
    prepareUp(grid);
  }

  /** What each task makes of its cells. */
  <T> JavaRDD<T> map(Grid grid, FlatMapFunction<Batches, T> use) {
    List<Region> regions = Shares.of(grid, limits).regions();
    JavaRDD<Job> jobs =
        Transport.parallelize(
            context,
            regions.stream().map(region -> new Job(grid, region, limits)).toList(),
            regions.size());
    TileMetrics counts = metrics;
    JavaPairRDD<Integer, Tuple2<Long, Pile>> points = null;
    for (int i = 0; i < fed.size(); i++) {
      if (fed.get(i) instanceof PointSample sample) {
        List<Region> wanted =
            regions.stream().map(region -> regionOf(sample, grid, region)).toList();
        if (wanted.stream().anyMatch(Objects::nonNull)) {
          var routed = Routes.of(sample, feeds.get(i), wanted);
          points = points == null ? routed : points.union(routed);
        }
      }
    }
    if (points == null) {
      return jobs.flatMap(job -> use.call(counts.read(grid, job, Map.of())));
    }
    return jobs.zipPartitions(
        Transport.shuffle(points, new org.apache.spark.HashPartitioner(Math.max(1, regions.size())))
            .values(),
        (job, parts) ->
            job.hasNext()
                ? use.call(counts.read(grid, job.next(), Routes.joined(parts)))
                : Collections.emptyIterator());
  }

  /** The cells of a grid that {@link #isLocal}. */
  Batches here(Grid grid) {
    return grid.open(new Task(Map.of(), Map.of(), limits)).read(grid.domain());
  }

  private void prepareUp(Grid grid) {
    below(grid).forEach(this::prepareUp);
    if (grid instanceof Align align) {
      align.prune();
    } else if (grid instanceof Scan scan) {
      metrics.addPruned(scan.plan());
    } else if (grid instanceof Gathered gathered) {
      List<DType> types = grid.types();
      gathered.fill(
          Transport.collect(
              map(gathered.source(), cells -> List.of(Pile.of(types, cells)).iterator())));
    }
  }

  private static List<Grid> below(Grid grid) {
    return grid instanceof Gathered gathered
        ? List.of(gathered.source())
        : grid.inputs(grid.domain()).stream().map(Grid.Input::grid).toList();
  }

  /** The region of a sample that is read for a region of a grid above it; or null. */
  private static Region regionOf(PointSample sample, Grid grid, Region region) {
    if (region.isEmpty()
        || (grid instanceof PointSample other && other.number() == sample.number())) {
      return region.isEmpty() ? null : region;
    }
    return grid.inputs(region).stream()
        .map(input -> regionOf(sample, input.grid(), input.region()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Spark makes the children of a columnar plan columnar too. */
  private static SparkPlan asRows(SparkPlan child) {
    SparkPlan plan = child instanceof RowToColumnarExec wrapper ? wrapper.child() : child;
    return plan.supportsRowBased() ? plan : new ColumnarToRowExec(plan);
  }
}
