package io.github.ndarrayspark.extensions.internal.statement;

import org.apache.spark.sql.SparkSession;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.ArrayCatalog;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import java.util.Map;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.types.StructType;
import io.github.ndarrayspark.connector.internal.catalog.SessionArrayCatalog;
import org.apache.spark.sql.execution.command.ShowCreateTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.ShowCreateTable;
import org.apache.spark.sql.connector.catalog.Table;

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
        node -> {
          if (node instanceof ShowCreateTableCommand command) {
            return fromMetastore(command);
          }
          return node instanceof ShowCreateTable
              ? Plans.mapFields(node, ResolvedTable.class, this::describe)
              : node;
        });
  }

  /** Spark 3.5 would print what the metastore knows, which is only the columns. */
  private LogicalPlan fromMetastore(ShowCreateTableCommand command) {
    Identifier name = SessionTables.toV2(command.table());
    SessionArrayCatalog catalog = new SessionArrayCatalog(spark);
    return catalog
        .find(name)
        .map(array -> describe(ResolvedTable.create(catalog, name, array)))
        .<LogicalPlan>map(table -> new ShowCreateTable(table, false, command.output()))
        .orElse(command);
  }

  private LogicalPlan describe(ResolvedTable table) {
    if (!(table.table() instanceof NamedArray array)) {
      return table;
    }
    ArrayCatalog catalog =
        table.catalog() instanceof ArrayCatalog own ? own : new SessionArrayCatalog(spark);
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
