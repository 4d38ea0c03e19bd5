package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Caches;
import io.github.ndarrayspark.connector.internal.convert.Epochs;
import io.github.ndarrayspark.connector.internal.dense.DenseWrite;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.TimeLabels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;

/**
 * Writes rows to an array, in two steps: files first, and then the commit that makes them count.
 */
public final class ArrayWriter {
  /** Up to this many literal rows are written on the driver, which saves starting jobs. */
  private static final int LOCAL_ROWS = 100_000;

  private ArrayWriter() {}

  /**
   * Writes the rows as files, and gives them to the change with the time labels that they bring.
   * Columns are matched by name, and cast.
   */
  public static Change stage(ArrayRef array, Snapshot base, Dataset<Row> rows, Change change) {
    return change.add(
        stage(array, Placement.growing(array, base, change), Epochs.convert(rows, base.schema())));
  }

  /** Writes rows that need no new label, as files that no commit names yet. */
  public static List<DataFile> stage(
      ArrayRef array, ArraySchema schema, Map<String, String> properties, Dataset<Row> rows) {
    return stage(array, Placement.fixed(array, schema, properties), rows);
  }

  private static List<DataFile> stage(ArrayRef array, Placement placement, Dataset<Row> rows) {
    RowSource source =
        new RowSource(
            array.name(),
            placement.schema(),
            rows.schema(),
            array.spark().sessionState().conf().sessionLocalTimeZone());

    if (rows.queryExecution().optimizedPlan() instanceof LocalRelation local
        && local.data().size() <= LOCAL_ROWS) {
      List<InternalRow> literal = new ArrayList<>();
      local.data().foreach(literal::add);
      List<Cells> batches = new ArrayList<>();
      source.batches(literal.iterator()).forEachRemaining(batches::add);
      return batches.isEmpty() ? List.of() : placement.write(Cells.concat(batches));
    }
    Optional<List<DataFile>> direct =
        DenseWrite.sourceOf(rows).flatMap(dense -> DenseWrite.stage(array, placement.job(), dense));
    if (direct.isPresent()) {
      return direct.get();
    }
    SparkPlan columnar =
        source.isDirect() ? columnarPart(rows.queryExecution().executedPlan()) : null;
    return placement.write(
        columnar == null
            ? rows.queryExecution().toRdd().toJavaRDD().mapPartitions(source::batches)
            : columnar.executeColumnar().toJavaRDD().mapPartitions(source::batchesOfColumns));
  }

  /** The columnar plan whose batches a plan merely turns into rows, or null. */
  private static SparkPlan columnarPart(SparkPlan plan) {
    if (plan instanceof WholeStageCodegenExec stage) {
      return columnarPart(stage.child());
    } else if (plan instanceof ProjectExec project
        && project.projectList().equals(project.child().output())) {
      return columnarPart(project.child());
    }
    return plan instanceof ColumnarToRowExec rows ? rows.child() : null;
  }

  /**
   * Commits a change, deleting its files if it is surely refused. Then compacts what has piled up,
   * and refreshes what Spark has cached of the array.
   *
   * @param base null to create the array
   */
  public static Snapshot commit(ArrayRef array, Snapshot base, Change change) {
    Snapshot result = TimeLabels.commit(array.log(), base, change, new SparkRewriter(array));
    new Compactor(array.log(), new SparkRewriter(array)).afterWrite(result);
    Caches.refresh(array);
    return result;
  }
}
