package io.github.ndarrayspark.connector.internal.table;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.connector.internal.read.CellColumn;
import io.github.ndarrayspark.connector.internal.read.Pushdown;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Takes over what it can of a query: conditions, columns, a limit. */
final class ArrayScanBuilder
    implements SupportsPushDownV2Filters, SupportsPushDownRequiredColumns, SupportsPushDownLimit {
  private final ArrayRef array;
  private final Snapshot snapshot;
  private final ReadTime time;
  private final Pushdown pushdown;
  private final Map<String, Integer> levels;
  private StructType fields;
  private long limit = Long.MAX_VALUE;
  private ScanPlan pruned;

  ArrayScanBuilder(
      ArrayRef array,
      Snapshot snapshot,
      ReadTime time,
      StructType fields,
      Map<String, Integer> levels) {
    this.levels = levels;
    this.array = array;
    this.snapshot = snapshot;
    this.time = time;
    this.fields = fields;
    this.pushdown = new Pushdown(snapshot.schema(), snapshot.schema().columnCount());
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    pruned = null;
    return pushdown.push(predicates);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return pushdown.taken();
  }

  @Override
  public void pruneColumns(StructType required) {
    // Spark may ask for only some fields of a struct, and picks them itself if it is given all.
    StructType whole = Schemas.toStruct(snapshot.schema());
    fields =
        new StructType(
            Arrays.stream(required.fields())
                .map(
                    field ->
                        Schemas.toType(field.dataType()) == null
                            ? whole.apply(field.name())
                            : field)
                .toArray(StructField[]::new));
  }

  @Override
  public boolean pushLimit(int rows) {
    limit = rows;
    return true;
  }

  @Override
  public Scan build() {
    ArraySchema schema = snapshot.schema();
    StructField[] read =
        Arrays.stream(fields.fields())
            .map(
                field ->
                    schema.indexOf(field.name()) >= 0
                            && schema.indexOf(field.name()) < schema.rank()
                        ? Schemas.withNullable(field, false)
                        : field)
            .toArray(StructField[]::new);
    return new ArrayScan(
        array,
        snapshot.commitId(),
        plan(CellColumn.sources(schema, fields)),
        new StructType(read),
        pushdown.describe(),
        limit,
        levels);
  }

  private ScanPlan plan(List<Integer> columns) {
    if (pruned == null) {
      pruned =
          ScanPlan.of(new Query(snapshot.schema(), time, pushdown.filter(), List.of()), snapshot);
    }
    return pruned.selecting(columns);
  }
}
