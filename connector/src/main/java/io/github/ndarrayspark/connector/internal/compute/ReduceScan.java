package io.github.ndarrayspark.connector.internal.compute;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.read.BatchTask;
import io.github.ndarrayspark.connector.internal.read.TileScan;
import io.github.ndarrayspark.format.internal.compute.Measure;
import io.github.ndarrayspark.format.internal.compute.Reducer;
import io.github.ndarrayspark.format.internal.compute.Reduction;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A scan that gives aggregates, computed inside tiles. */
public final class ReduceScan extends TileScan {
  private final ArrayRef array;
  private final ScanPlan plan;
  private final Reduction reduction;
  private final List<ScanPlan> completeTasks;
  private final String conditions;
  private final StructType fields;

  /** The plan's query must name the reduction's columns. */
  public ReduceScan(ArrayRef array, ScanPlan plan, Reduction reduction, String conditions) {
    this.array = array;
    this.plan = plan;
    this.reduction = reduction;
    this.completeTasks = reduction.completeTasks(plan, array.parallelism()).orElse(null);
    this.conditions = conditions;
    ArraySchema schema = plan.query().schema();
    this.fields =
        new StructType(
            Stream.concat(
                    reduction.axes().stream()
                        .map(axis -> Schemas.toStructField(schema.dimensions().get(axis))),
                    reduction.measures().stream().map(measure -> field(schema, measure)))
                .toArray(StructField[]::new));
  }

  /** Whether each group comes out once, so that Spark need not shuffle and aggregate again. */
  public boolean isComplete() {
    return completeTasks != null;
  }

  @Override
  public StructType readSchema() {
    return fields;
  }

  @Override
  public String description() {
    return "%s, %s: %s"
        .formatted(
            conditions,
            isComplete() ? "Reduced" : "PartlyReduced",
            Arrays.toString(fields.fieldNames()));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    TaskStorage storage = array.forTasks();
    List<Task> tasks =
        isComplete()
            ? completeTasks.stream()
                .map(part -> new Task(storage, part.query(), part.whole(), reduction, true, fields))
                .toList()
            : plan.splits(array.parallelism()).stream()
                .map(split -> new Task(storage, plan.query(), split, reduction, false, fields))
                .toList();
    return partitions(plan, tasks);
  }

  @Override
  protected long estimatedRows() {
    double groups = 1;
    for (int axis : reduction.axes()) {
      groups *=
          plan.query().schema().dimensions().get(axis) instanceof Dimension.Discrete whole
              ? (double) whole.last() - (double) whole.first() + 1
              : Double.POSITIVE_INFINITY;
    }
    return Math.max(1, Math.min((long) groups, plan.estimatedCells()));
  }

  private static StructField field(ArraySchema schema, Measure measure) {
    if (measure.kind() == Measure.Kind.COUNT_ALL) {
      return DataTypes.createStructField("count(*)", DataTypes.LongType, false);
    }
    Field source = schema.field(measure.column());
    boolean extreme = measure.kind() == Measure.Kind.MIN || measure.kind() == Measure.Kind.MAX;
    return DataTypes.createStructField(
        measure.kind().name().toLowerCase(Locale.ROOT) + "(" + source.name() + ")",
        extreme ? Schemas.toStructField(source).dataType() : Schemas.toSpark(measure.type(schema)),
        measure.kind() != Measure.Kind.COUNT);
  }

  private record Task(
      TaskStorage storage,
      Query query,
      Split split,
      Reduction reduction,
      boolean complete,
      StructType fields)
      implements BatchTask {
    @Override
    public Supplier<ColumnarBatch> open(Consumer<ReadCounters> counters) {
      TileFiles files = storage.files(query.schema());
      counters.accept(files.counters());
      Reducer reducer = new Reducer(files, query, split, reduction, complete);
      return () -> {
        List<Vector> vectors = reducer.next();
        if (vectors == null) {
          return null;
        }
        for (int i = 0; i < reduction.axes().size(); i++) {
          vectors.set(i, query.schema().shown(reduction.axes().get(i), vectors.get(i)));
        }
        return SparkColumns.batch(fields, vectors, vectors.get(0).length());
      };
    }
  }
}
