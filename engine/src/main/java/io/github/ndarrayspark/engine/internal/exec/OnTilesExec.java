package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Tiled;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Runs a grid. Its children give the rows of its small tables and samples. */
public final class OnTilesExec extends StoredExec implements DenseSource.Provider {
  private final transient Grid grid;
  private final Limits limits;
  private final transient List<Grid> fed;
  private final transient Supplier<Optional<CellShape>> shape;
  private final String rowsAbove;
  private final boolean isLocal;
  private transient JavaRDD<ColumnarBatch> batches;
  private transient Run run;

  /** Takes, for EXPLAIN, the reason why the plan above runs on rows; or null. */
  public OnTilesExec(
      Grid grid,
      Limits limits,
      List<Attribute> output,
      List<Grid> fed,
      List<SparkPlan> children,
      Supplier<Optional<CellShape>> shape,
      String rowsAbove) {
    super(output, children);
    this.grid = grid;
    this.isLocal = grid != null && fed.isEmpty() && Run.isLocal(grid);
    this.limits = limits;
    this.fed = fed;
    this.shape = shape;
    this.rowsAbove = rowsAbove;
  }

  @Override
  public synchronized RDD<ColumnarBatch> doExecuteColumnar() {
    if (batches == null) {
      List<DataType> types = types();
      batches = prepared().map(grid, cells -> new RowBatches(cells, types));
    }
    return batches.rdd();
  }

  /** Gathered groups are rows on the driver, which spares them a job. */
  @Override
  public boolean supportsColumnar() {
    return !isLocal;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return isLocal
        ? Transport.parallelize(sparkContext(), List.of(executeCollect()), 1).rdd()
        : super.doExecute();
  }

  @Override
  public InternalRow[] executeCollect() {
    if (!isLocal) {
      return super.executeCollect();
    }
    UnsafeProjection copier = UnsafeProjection.create(schema());
    List<InternalRow> rows = new ArrayList<>();
    new RowBatches(prepared().here(grid), types())
        .forEachRemaining(
            batch ->
                batch.rowIterator().forEachRemaining(row -> rows.add(copier.apply(row).copy())));
    return rows.toArray(InternalRow[]::new);
  }

  @Override
  public InternalRow[] executeTake(int count) {
    return isLocal
        ? Arrays.stream(executeCollect()).limit(count).toArray(InternalRow[]::new)
        : super.executeTake(count);
  }

  @Override
  public Optional<DenseSource> cells() {
    return shape.get().map(Cells::new);
  }

  @Override
  public String nodeName() {
    return "OnTiles";
  }

  /** The rows as the cells of an array. */
  private final class Cells implements DenseSource {
    private final CellShape cells;

    Cells(CellShape cells) {
      this.cells = cells;
    }

    @Override
    public ArraySchema grid() {
      return cells.schema();
    }

    @Override
    public Optional<JavaRDD<List<Block>>> blocks(Borders borders) {
      Run jobs = prepared();
      if (!grid.isUnique() || !Addresses.suits(grid.domain(), grid.cells(grid.domain()) / 4)) {
        return Optional.empty();
      }
      Tiled tiled = new Tiled(grid, cells.maps(), cells.columns(), borders);
      return Optional.of(jobs.map(tiled, Tiled::blocks));
    }
  }

  @Override
  protected SparkPlan with(List<SparkPlan> others) {
    return new OnTilesExec(grid, limits, columns(), fed, others, shape, rowsAbove);
  }

  private synchronized Run prepared() {
    if (run == null) {
      Run started = new Run(sparkContext(), limits, tileMetrics(), fed, Scala.list(children()));
      started.prepare(grid);
      run = started;
    }
    return run;
  }

  @Override
  protected String explanation() {
    return (grid == null ? "" : Run.describe(grid))
        + (rowsAbove == null ? "" : ", RowsAbove: " + rowsAbove);
  }
}
