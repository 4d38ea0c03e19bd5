package io.github.ndarrayspark.connector.internal.compute;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.read.BatchTask;
import io.github.ndarrayspark.connector.internal.read.CellColumn;
import io.github.ndarrayspark.connector.internal.read.Pushdown;
import io.github.ndarrayspark.connector.internal.read.TileScan;
import io.github.ndarrayspark.format.internal.compute.Arithmetic;
import io.github.ndarrayspark.format.internal.compute.Pairing;
import io.github.ndarrayspark.format.internal.compute.PairingReader;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads an {@link ElementwiseTable}. Conditions on dimensions prune both arrays. */
final class ElementwiseScan extends TileScan
    implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns {
  private final ArrayView left;
  private final ArrayView right;
  private final String attribute;
  private final Arithmetic arithmetic;
  private final Pushdown pushdown;
  private StructType fields;
  private ScanPlan leftPlan;
  private ScanPlan rightPlan;

  ElementwiseScan(
      ArrayView left, ArrayView right, String attribute, Arithmetic arithmetic, StructType fields) {
    this.left = left;
    this.right = right;
    this.attribute = attribute;
    this.arithmetic = arithmetic;
    this.fields = fields;
    this.pushdown = new Pushdown(left.snapshot().schema(), left.snapshot().schema().rank());
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    return pushdown.push(predicates);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return pushdown.taken();
  }

  @Override
  public void pruneColumns(StructType required) {
    fields = required;
  }

  @Override
  public Scan build() {
    leftPlan = plan(left);
    rightPlan = plan(right);
    return this;
  }

  @Override
  public StructType readSchema() {
    return fields;
  }

  @Override
  public String description() {
    return pushdown.describe();
  }

  @Override
  protected long estimatedRows() {
    return leftPlan.estimatedCells() + rightPlan.estimatedCells();
  }

  @Override
  public InputPartition[] planInputPartitions() {
    TaskStorage leftStorage = left.ref().forTasks();
    TaskStorage rightStorage = right.ref().forTasks();
    return partitions(
        leftPlan,
        Pairing.plan(leftPlan, rightPlan, left.ref().parallelism()).stream()
            .map(
                pairing ->
                    pairing.isLeft()
                        ? new Task(
                            leftStorage, rightStorage, pairing, arithmetic, attribute, fields)
                        : new Task(
                            rightStorage, leftStorage, pairing, arithmetic, attribute, fields))
            .toList());
  }

  private ScanPlan plan(ArrayView array) {
    Snapshot snapshot = array.current();
    ArraySchema schema = snapshot.schema();
    return ScanPlan.of(
        new Query(schema, array.time(), pushdown.filter(), List.of(schema.column(attribute))),
        snapshot);
  }

  private record Task(
      TaskStorage mine,
      TaskStorage other,
      Pairing pairing,
      Arithmetic arithmetic,
      String attribute,
      StructType fields)
      implements BatchTask {
    @Override
    public Supplier<ColumnarBatch> open(Consumer<ReadCounters> counters) {
      TileFiles myFiles = mine.files(pairing.mine().schema());
      TileFiles otherFiles = other.files(pairing.other().schema());
      counters.accept(myFiles.counters());
      counters.accept(otherFiles.counters());
      PairingReader reader = new PairingReader(pairing, arithmetic, myFiles, otherFiles);
      List<Function<PairingReader.Result, ColumnVector>> columns =
          Arrays.stream(fields.fields()).map(this::column).toList();
      return () -> {
        PairingReader.Result result = reader.next();
        return result == null
            ? null
            : new ColumnarBatch(
                columns.stream().map(column -> column.apply(result)).toArray(ColumnVector[]::new),
                result.cells().count());
      };
    }

    private Function<PairingReader.Result, ColumnVector> column(StructField field) {
      if (field.name().equals(attribute)) {
        return result -> SparkColumns.of(field.dataType(), result.values());
      }
      CellColumn dimension = new CellColumn(pairing.mine().schema(), field, null);
      return result -> dimension.read(result.cells());
    }
  }
}
