package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.convert.Predicates;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.CellIds;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntPredicate;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.SupportsRuntimeV2Filtering;
import org.apache.spark.sql.types.StructType;

/** A scan that gives one row a cell. */
public final class ArrayScan extends TileScan implements SupportsRuntimeV2Filtering {
  private final ArrayRef array;
  private final UUID commit;
  private final ScanPlan plan;
  private final StructType fields;
  private final String conditions;
  private final long limit;
  private final Map<String, Integer> levels;
  private Filter runtimeFilter = Filter.Constant.ALL;
  private String rowsAbove;

  /** Without a limit, give the greatest long. Levels cut the arrays of some columns short. */
  public ArrayScan(
      ArrayRef array,
      UUID commit,
      ScanPlan plan,
      StructType fields,
      String conditions,
      long limit,
      Map<String, Integer> levels) {
    this.array = array;
    this.commit = commit;
    this.plan = plan;
    this.fields = fields;
    this.conditions = conditions;
    this.limit = limit;
    this.levels = levels;
  }

  public ArrayRef array() {
    return array;
  }

  public ScanPlan plan() {
    return plan;
  }

  /** The most rows that are wanted, or the greatest long. */
  public long limit() {
    return limit;
  }

  /** How many items are wanted of the columns whose arrays may be cut short. */
  public Map<String, Integer> levels() {
    return levels;
  }

  /** Has EXPLAIN say why the work above this scan does not run on tiles. */
  public void explainRows(String reason) {
    rowsAbove = reason;
  }

  @Override
  public StructType readSchema() {
    return fields;
  }

  @Override
  public String description() {
    return conditions
        + (plan.query().time().equals(ReadTime.LATEST) ? "" : ", AsOf: " + plan.query().time())
        + (limit == Long.MAX_VALUE ? "" : ", Limit: " + limit)
        + (levels.isEmpty() ? "" : ", Levels: " + new TreeMap<>(levels))
        + (rowsAbove == null ? "" : ", RowsAbove: " + rowsAbove);
  }

  @Override
  public InputPartition[] planInputPartitions() {
    ScanPlan narrowed = runtimeFilter == Filter.Constant.ALL ? plan : plan.and(runtimeFilter);
    TaskStorage storage = array.forTasks();
    return partitions(
        narrowed,
        narrowed.splits(array.parallelism()).stream()
            .map(split -> new CellTask(storage, narrowed.query(), split, fields, levels, limit))
            .toList());
  }

  @Override
  public NamedReference[] filterAttributes() {
    ArraySchema schema = plan.query().schema();
    IntPredicate isKey =
        column -> Arrays.stream(schema.keyColumns()).anyMatch(key -> key == column);
    return Arrays.stream(fields.fieldNames())
        .filter(name -> name.equalsIgnoreCase(CellIds.NAME) || isKey.test(schema.indexOf(name)))
        .map(name -> Expressions.column("`" + name.replace("`", "``") + "`"))
        .toArray(NamedReference[]::new);
  }

  @Override
  public void filter(Predicate[] predicates) {
    ArraySchema schema = plan.query().schema();
    Predicates translator = new Predicates(schema, schema.columnCount());
    runtimeFilter = Filters.and(Arrays.stream(predicates).map(translator::loose).toList());
  }

  @Override
  protected long estimatedRows() {
    return plan.estimatedCells();
  }

  /** Spark takes an array to have one item, which would have it broadcast tables of long ones. */
  @Override
  protected long estimatedRowBytes() {
    boolean varies =
        Arrays.stream(fields.fields())
            .map(field -> Schemas.toType(field.dataType()))
            .anyMatch(type -> type == null || !Values.hasKeys(type));
    long bytes = plan.files().stream().mapToLong(DataFile::size).sum();
    long cells = plan.files().stream().mapToLong(DataFile::cells).sum();
    return super.estimatedRowBytes() + (varies ? 4 * bytes / Math.max(1, cells) : 0);
  }

  /** Equal scans let Spark compute a shuffle or a broadcast once. */
  @Override
  public boolean equals(Object other) {
    return other instanceof ArrayScan scan && identity().equals(scan.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  private List<Object> identity() {
    return List.of(
        array, commit, plan.query().time(), plan.query().filter(), fields, limit, levels);
  }
}
