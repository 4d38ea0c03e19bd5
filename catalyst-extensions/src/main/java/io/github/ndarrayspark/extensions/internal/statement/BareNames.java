package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayCatalog;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTable;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableOrView;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.DropTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.CatalogManager;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.execution.command.DropTableCommand;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets plain SQL find an array by its bare name, when no view or table has that name. */
public final class BareNames extends Rule<LogicalPlan> {
  private static final Logger LOG = LoggerFactory.getLogger(BareNames.class);

  private final SparkSession spark;
  private volatile boolean catalogIsBound;

  public BareNames(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!catalogIsBound) {
      ArrayNames.of(
          spark); // Not in the constructor, since it needs the analyzer that is being built.
      catalogIsBound = true;
    }
    return Plans.resolveUp(
        plan, node -> Plans.mapFields(qualify(drop(node)), LogicalPlan.class, this::qualify));
  }

  private LogicalPlan qualify(LogicalPlan node) {
    if (!(node instanceof UnresolvedRelation
        || node instanceof UnresolvedTable
        || node instanceof UnresolvedTableOrView
        || node.nodeName().equals("UnresolvedInsertTarget"))) {
      return node;
    }
    return Plans.mapFields(
        node,
        scala.collection.Seq.class,
        name ->
            name.size() == 1 && name.head() instanceof String bare && standsForArray(bare)
                ? qualified(bare)
                : name);
  }

  /** Spark has by now put the current database before the name; only the text tells it was bare. */
  private LogicalPlan drop(LogicalPlan node) {
    String name = null;
    if (node instanceof DropTableCommand command && !command.isView()) {
      name = command.tableName().table();
    } else if (node instanceof DropTable drop
        && drop.child() instanceof ResolvedIdentifier resolved
        && !(resolved.catalog() instanceof ArrayCatalog)) {
      name = resolved.identifier().name();
    }
    if (name == null || node.origin().sqlText().isEmpty() || !standsForArray(name)) {
      return node;
    }
    try {
      return spark.sessionState().sqlParser().parsePlan(node.origin().sqlText().get())
                  instanceof DropTable written
              && written.child() instanceof UnresolvedIdentifier identifier
              && identifier.nameParts().size() == 1
          ? new DropTable(
              new UnresolvedIdentifier(qualified(name), false), written.ifExists(), written.purge())
          : node;
    } catch (ParseException e) {
      return node;
    }
  }

  private boolean standsForArray(String name) {
    CatalogManager catalogs = spark.sessionState().catalogManager();
    if (spark.sessionState().catalog().getRawTempView(name).isDefined()
        || catalogs.currentCatalog() instanceof ArrayCatalog
        || !(catalogs.catalog(ArrayNames.CATALOG) instanceof ArrayCatalog arrays)) {
      return false;
    }
    try {
      return arrays.tableExists(Identifier.of(arrays.defaultNamespace(), name))
          && !(catalogs.currentCatalog() instanceof TableCatalog current
              && current.tableExists(Identifier.of(catalogs.currentNamespace(), name)));
    } catch (ArrayException e) {
      // A warehouse that is out of reach must not break statements about other tables.
      if (e.code() != ArrayException.Code.STORAGE_FAILURE) {
        throw e;
      }
      LOG.warn("Could not look for an array named {}", name, e);
      return false;
    }
  }

  private static scala.collection.immutable.List<String> qualified(String name) {
    return Scala.seq(List.of(ArrayNames.CATALOG, "default", name));
  }
}
