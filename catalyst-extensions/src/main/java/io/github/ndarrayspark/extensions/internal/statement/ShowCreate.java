package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayCatalog;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.SessionArrayCatalog;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ShowCreateTable;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.types.StructType;

/**
 * Has SHOW CREATE TABLE print a statement that makes another array like this one: with its layout,
 * and without the LOCATION of a managed array, which would make a second name for the same one.
 */
public final class ShowCreate extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public ShowCreate(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node ->
            node instanceof ShowCreateTable
                ? Plans.mapFields(node, ResolvedTable.class, this::describe)
                : node);
  }

  private LogicalPlan describe(ResolvedTable table) {
    if (table.table() instanceof Definition) {
      return table;
    }
    if (table.catalog() instanceof ArrayCatalog catalog) {
      return describe(table, catalog);
    }
    return SessionTables.isSession(table.catalog())
        ? describe(table, new SessionArrayCatalog(spark))
        : table;
  }

  /** The catalog is asked again, since Spark 3.5 gives only what the metastore knows. */
  private static LogicalPlan describe(ResolvedTable table, ArrayCatalog catalog) {
    NamedArray array = catalog.find(table.identifier()).orElse(null);
    if (array == null) {
      return table;
    }
    Map<String, String> properties = array.properties();
    if (catalog.manages(table.identifier(), array)) {
      properties.remove(TableCatalog.PROP_LOCATION);
    }
    Definition definition = new Definition(array.name(), array.schema(), properties);
    return Plans.mapFields(table, Table.class, unused -> definition);
  }

  @SuppressWarnings("deprecation") // schema() is abstract in Spark 3.5.
  private record Definition(String name, StructType schema, Map<String, String> properties)
      implements Table {
    @Override
    public Set<TableCapability> capabilities() {
      return Set.of();
    }
  }
}
