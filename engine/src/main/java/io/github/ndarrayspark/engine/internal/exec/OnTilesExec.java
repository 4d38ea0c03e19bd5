package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Shares;
import io.github.ndarrayspark.engine.internal.grid.SmallTable;
import io.github.ndarrayspark.engine.internal.grid.Tiled;
import io.github.ndarrayspark.engine.internal.store.Lattice;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.RowToColumnarExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Runs a grid. Its children give the rows of the small tables that the grid joins. */
public final class OnTilesExec extends StoredExec implements DenseSource.Provider {
  private final transient Grid grid;
  private final Limits limits;
  private final transient List<SmallTable> tables;
  private final transient Supplier<Optional<CellShape>> shape;
  private final String rowsAbove;
  private transient JavaRDD<ColumnarBatch> batches;
  private transient boolean isFilled;

  /** Takes, for EXPLAIN, the reason why the plan above runs on rows; or null. */
  public OnTilesExec(
      Grid grid,
      Limits limits,
      List<Attribute> output,
      List<SmallTable> tables,
      List<SparkPlan> children,
      Supplier<Optional<CellShape>> shape,
      String rowsAbove) {
    super(output, children);
    this.grid = grid;
    this.limits = limits;
    this.tables = tables;
    this.shape = shape;
    this.rowsAbove = rowsAbove;
  }

  @Override
  public synchronized RDD<ColumnarBatch> doExecuteColumnar() {
    if (batches == null) {
      fill();
      Grid cells = grid;
      TileMetrics counts = tileMetrics();
      List<DataType> types = types();
      batches = jobs(grid).flatMap(job -> new RowBatches(counts.read(cells, job), types));
    }
    return batches.rdd();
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
      fill();
      if (!grid.isUnique() || !Lattice.suits(grid.domain(), grid.cells(grid.domain()) / 4)) {
        return Optional.empty();
      }
      Tiled tiled = new Tiled(grid, cells.maps(), cells.columns(), borders);
      TileMetrics counts = tileMetrics();
      return Optional.of(jobs(tiled).flatMap(job -> Tiled.blocks(counts.read(tiled, job))));
    }
  }

  @Override
  protected SparkPlan with(List<SparkPlan> others) {
    return new OnTilesExec(grid, limits, columns(), tables, others, shape, rowsAbove);
  }

  private void fill() {
    if (!isFilled) {
      for (int i = 0; i < tables.size(); i++) {
        SparkPlan child = children().apply(i);
        // Spark makes the children of a columnar plan columnar too.
        SparkPlan rows = child instanceof RowToColumnarExec wrapper ? wrapper.child() : child;
        tables
            .get(i)
            .fill((rows.supportsRowBased() ? rows : new ColumnarToRowExec(rows)).executeCollect());
      }
      Align.prune(grid);
      tileMetrics().addPruned(grid);
      isFilled = true;
    }
  }

  private JavaRDD<Job> jobs(Grid cells) {
    List<Region> regions = Shares.of(cells, limits).regions();
    return Transport.parallelize(
        sparkContext(),
        regions.stream().map(region -> new Job(cells, region, limits)).toList(),
        regions.size());
  }

  @Override
  protected String explanation() {
    return (grid == null ? "" : describe(grid))
        + (rowsAbove == null ? "" : ", RowsAbove: " + rowsAbove);
  }

  private static String describe(Grid grid) {
    String inputs =
        grid.inputs(grid.domain()).stream()
            .map(input -> describe(input.grid()))
            .collect(Collectors.joining(", "));
    return inputs.isEmpty() || grid.describe().isEmpty()
        ? grid.describe() + inputs
        : grid.describe() + "(" + inputs + ")";
  }
}
