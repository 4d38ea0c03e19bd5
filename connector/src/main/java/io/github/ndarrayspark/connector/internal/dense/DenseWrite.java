package io.github.ndarrayspark.connector.internal.dense;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.dense.BlockWriter;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;

/** Writes the cells of a {@link DenseSource} in the tasks that make them. */
public final class DenseWrite {
  /** Marks a logical plan whose cells will be stored, and so had best stay in tiles. */
  public static final TreeNodeTag<Boolean> WANTED = new TreeNodeTag<>("ndarray.wantedAsCells");

  private DenseWrite() {}

  /** The source of which the rows are all the cells, as they are: a plan, or the scan of one. */
  public static Optional<DenseSource> sourceOf(Dataset<Row> rows) {
    rows.queryExecution().optimizedPlan().setTagValue(WANTED, true);
    return sourceOf(rows.queryExecution().executedPlan());
  }

  /**
   * Writes the cells as files that no commit names yet. If it fails, it deletes them.
   *
   * @return nothing, having done nothing, if the cells must be written as rows
   */
  public static Optional<List<DataFile>> stage(ArrayRef array, TileJob job, DenseSource source) {
    return Fit.of(source.grid(), job.schema())
        .flatMap(fit -> source.blocks(fit.borders()).map(blocks -> write(array, job, fit, blocks)));
  }

  private static List<DataFile> write(
      ArrayRef array, TileJob job, Fit fit, JavaRDD<List<Block>> groups) {
    TaskStorage storage = array.forTasks();
    try {
      return Transport.collect(
          groups
              .map(group -> group.stream().map(fit::apply).toList())
              .mapPartitions(part -> BlockWriter.run(job, storage.open(), part).iterator()));
    } catch (Exception e) {
      job.discardFiles(array.storage(), e);
      throw e;
    }
  }

  private static Optional<DenseSource> sourceOf(SparkPlan plan) {
    if (plan instanceof DenseSource.Provider provider) {
      return provider.cells();
    } else if (plan instanceof BatchScanExec scan && scan.scan() instanceof DenseSource source) {
      return Optional.of(source);
    } else if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return sourceOf(adaptive.inputPlan());
    }
    boolean passesRowsOn =
        plan instanceof WholeStageCodegenExec
            || plan instanceof InputAdapter
            || plan instanceof ColumnarToRowExec
            || (plan instanceof ProjectExec project
                && project.projectList().equals(project.child().output()));
    return passesRowsOn ? sourceOf(plan.children().head()) : Optional.empty();
  }
}
