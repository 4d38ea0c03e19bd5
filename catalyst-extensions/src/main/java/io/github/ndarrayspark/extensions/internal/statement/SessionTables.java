package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.ArrayStandIn;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.SessionArrayCatalog;
import io.github.ndarrayspark.connector.internal.convert.Defaults;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.plans.logical.AlterTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.InsertIntoStatement;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.TableSpecBase;
import org.apache.spark.sql.catalyst.plans.logical.V2CreateTablePlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.connector.catalog.ColumnDefaultValue;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.expressions.LiteralValue;
import org.apache.spark.sql.execution.command.AlterTableAddColumnsCommand;
import org.apache.spark.sql.execution.command.AlterTableSetPropertiesCommand;
import org.apache.spark.sql.execution.command.AlterTableUnsetPropertiesCommand;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.StructField;

/**
 * Makes the session catalog's {@code USING ndarray} tables behave as those of the array catalog.
 */
public final class SessionTables extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public SessionTables(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(plan, this::rewrite);
  }

  private LogicalPlan rewrite(LogicalPlan node) {
    if (node instanceof V2CreateTablePlan && createsArray(node)) {
      return Plans.mapFields(
          node,
          ResolvedIdentifier.class,
          name -> isSession(name.catalog()) ? redirectNew(name) : name);
    }
    if (node instanceof AlterTableCommand) {
      return Plans.mapFields(
          node,
          ResolvedTable.class,
          table ->
              table.table() instanceof NamedArray && isSession(table.catalog())
                  ? redirect(table)
                  : table);
    }
    if (node instanceof InsertIntoStatement) {
      return Plans.mapFields(node, LogicalRelation.class, this::toV2);
    }
    return node instanceof LogicalRelation relation ? toV2(relation) : alterV1(node);
  }

  private boolean createsArray(LogicalPlan node) {
    return Plans.field(node, TableSpecBase.class)
        .map(
            spec ->
                spec.provider().isDefined()
                    ? spec.provider().get()
                    : conf().defaultDataSourceName())
        .filter(NamedArray::isProvider)
        .isPresent();
  }

  static boolean isSession(CatalogPlugin catalog) {
    return catalog.name().equalsIgnoreCase("spark_catalog");
  }

  /** {@code saveAsTable("a")} would otherwise hide the array {@code a} behind a new table. */
  private LogicalPlan redirectNew(ResolvedIdentifier name) {
    ArrayNames names = ArrayNames.of(spark);
    ArrayNames.Qualified array = names.forNew(List.of(name.identifier().name()));
    if (Arrays.equals(name.identifier().namespace(), array.identifier().namespace())
        && !new SessionArrayCatalog(spark).tableExists(name.identifier())
        && names.find(array).isPresent()) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "A new table %s in the session catalog would hide the array %s. Use that full name, or choose another."
              .formatted(name.identifier().name(), String.join(".", array.parts())));
    }
    return redirect(name);
  }

  private LogicalPlan redirect(LogicalPlan name) {
    return Plans.mapFields(name, CatalogPlugin.class, catalog -> new SessionArrayCatalog(spark));
  }

  private LogicalPlan toV2(LogicalRelation relation) {
    if (!(relation.relation() instanceof ArrayStandIn array)) {
      return relation;
    }
    return DataSourceV2Relation.create(
        array.open(),
        relation
            .catalogTable()
            .map(table -> spark.sessionState().catalogManager().v2SessionCatalog()),
        relation.catalogTable().map(table -> toV2(table.identifier())));
  }

  private static Identifier toV2(TableIdentifier table) {
    return Identifier.of(
        Scala.list(table.database().toList()).toArray(String[]::new), table.table());
  }

  /** Spark 3.5 plans these as changes to the metastore alone. */
  private LogicalPlan alterV1(LogicalPlan node) {
    List<TableChange> changes = new ArrayList<>();
    if (node instanceof AlterTableSetPropertiesCommand set) {
      set.properties()
          .foreach(entry -> changes.add(TableChange.setProperty(entry._1(), entry._2())));
    } else if (node instanceof AlterTableUnsetPropertiesCommand unset) {
      unset.propKeys().foreach(key -> changes.add(TableChange.removeProperty(key)));
    } else if (node instanceof AlterTableAddColumnsCommand add) {
      for (StructField column : Scala.list(add.colsToAdd())) {
        String comment = column.getComment().getOrElse(() -> null);
        ColumnDefaultValue given =
            column.getCurrentDefaultValue().isEmpty()
                ? null
                : new ColumnDefaultValue(
                    column.getCurrentDefaultValue().get(),
                    new LiteralValue<>(Defaults.of(column).eval(null), column.dataType()));
        changes.add(
            TableChange.addColumn(
                new String[] {column.name()},
                column.dataType(),
                column.nullable(),
                comment,
                null,
                given));
      }
    } else {
      return node;
    }
    TableIdentifier table = Plans.field(node, TableIdentifier.class).orElseThrow();
    Identifier name = toV2(table);
    SessionArrayCatalog catalog = new SessionArrayCatalog(spark);
    if (catalog.find(name).isEmpty()) {
      return node;
    }
    return DriverCommand.of(
        "ALTER " + table,
        () -> {
          try {
            catalog.alterTable(name, changes.toArray(TableChange[]::new));
          } catch (NoSuchTableException e) {
            throw new ArrayException(
                ArrayException.Code.NOT_FOUND, table + " was dropped meanwhile.", e);
          }
        });
  }
}
