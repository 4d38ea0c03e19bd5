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
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.RowToColumnarExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Runs a grid. Its children give the rows of the small tables that the grid joins. */
public final class OnTilesExec extends SparkPlan implements DenseSource.Provider {
  private final transient Grid grid;
  private final Limits limits;
  private final List<Attribute> output;
  private final transient List<SmallTable> tables;
  private final List<SparkPlan> children;
  private final transient Supplier<Optional<CellShape>> shape;
  private final String rowsAbove;
  private TileMetrics metrics;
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
    this.grid = grid;
    this.limits = limits;
    this.output = output;
    this.tables = tables;
    this.children = children;
    this.shape = shape;
    this.rowsAbove = rowsAbove;
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return Scala.seq(output);
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet();
  }

  /** It reads its children's rows whole, so that Spark leaves none of their columns out. */
  @Override
  public AttributeSet references() {
    return inputSet();
  }

  @Override
  public boolean supportsColumnar() {
    return true;
  }

  @Override
  public scala.collection.immutable.Map<String, SQLMetric> metrics() {
    return tileMetrics().toScala();
  }

  @Override
  public synchronized RDD<ColumnarBatch> doExecuteColumnar() {
    if (batches == null) {
      fill();
      Grid cells = grid;
      TileMetrics counts = tileMetrics();
      List<DataType> types = output.stream().map(Attribute::dataType).toList();
      batches = jobs(grid).flatMap(job -> new RowBatches(counts.read(cells, job), types));
    }
    return batches.rdd();
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return new ColumnarToRowExec(this).execute();
  }

  @Override
  public Optional<DenseSource> cells() {
    return shape.get().map(Cells::new);
  }

  @Override
  public String simpleString(int maxFields) {
    return "%s %s %s".formatted(nodeName(), output, explanation());
  }

  @Override
  public String verboseStringWithOperatorId() {
    return "%s\nOutput: %s\nTiles: %s\n".formatted(formattedNodeName(), output, explanation());
  }

  @Override
  public String nodeName() {
    return "OnTiles";
  }

  @Override
  public scala.collection.immutable.List<SparkPlan> children() {
    return Scala.seq(children);
  }

  @SuppressWarnings("MissingOverride") // This is the signature under Scala 2.12.
  public SparkPlan withNewChildrenInternal(scala.collection.IndexedSeq<SparkPlan> others) {
    return with(Scala.list(others));
  }

  @SuppressWarnings("MissingOverride") // And this under Scala 2.13.
  public SparkPlan withNewChildrenInternal(
      scala.collection.immutable.IndexedSeq<SparkPlan> others) {
    return with(Scala.list(others));
  }

  @Override
  public SparkPlan makeCopy(Object[] elements) {
    return with(
        Scala.list((scala.collection.Iterable<?>) elements[0]).stream()
            .map(SparkPlan.class::cast)
            .toList());
  }

  @Override
  public SparkPlan clone() {
    SparkPlan copy = with(children.stream().map(SparkPlan::clone).toList());
    copy.copyTagsFrom(this);
    return copy;
  }

  /** Spark would look the fields up by Scala reflection. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"}) // The JSON class differs between Spark versions.
  public scala.collection.immutable.List jsonFields() {
    return Scala.seq(List.of());
  }

  @Override
  public int productArity() {
    return 1;
  }

  @Override
  public Object productElement(int index) {
    return children();
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof OnTilesExec;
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

  private SparkPlan with(List<SparkPlan> others) {
    return new OnTilesExec(grid, limits, output, tables, others, shape, rowsAbove);
  }

  private synchronized TileMetrics tileMetrics() {
    metrics = metrics == null ? TileMetrics.create(sparkContext()) : metrics;
    return metrics;
  }

  private void fill() {
    if (!isFilled) {
      for (int i = 0; i < tables.size(); i++) {
        SparkPlan child = children.get(i);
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

  private String explanation() {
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
