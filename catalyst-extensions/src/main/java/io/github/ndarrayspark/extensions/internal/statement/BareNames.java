package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayCatalog;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.Scope;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedIdentifier;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.DropTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.Origin;
import org.apache.spark.sql.connector.catalog.Identifier;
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
    return Plans.mapTableName(
        node,
        name ->
            name.size() == 1 && standsForArray(name.get(0))
                ? List.of(ArrayNames.CATALOG, "default", name.get(0))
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
    Optional<DropTable> written = name == null ? Optional.empty() : asWritten(node.origin());
    if (written.isEmpty()
        || !(written.get().child() instanceof UnresolvedIdentifier identifier)
        || identifier.nameParts().size() != 1
        || (written.get().ifExists() && !isInDefaultDatabase())
        || !standsForArray(name)) {
      return node;
    }
    return new DropTable(
        new UnresolvedIdentifier(qualified(name), false),
        written.get().ifExists(),
        written.get().purge());
  }

  /** The text may be a whole script. */
  private Optional<DropTable> asWritten(Origin origin) {
    if (origin.sqlText().isEmpty()
        || origin.startIndex().isEmpty()
        || origin.stopIndex().isEmpty()) {
      return Optional.empty();
    }
    String text = origin.sqlText().get();
    int start = (Integer) origin.startIndex().get();
    int end = Math.min(text.length(), (Integer) origin.stopIndex().get() + 1);
    try {
      return start < end
              && spark.sessionState().sqlParser().parsePlan(text.substring(start, end))
                  instanceof DropTable written
          ? Optional.of(written)
          : Optional.empty();
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  /** Anywhere else, DROP TABLE IF EXISTS clears the way for a table of that other place. */
  private boolean isInDefaultDatabase() {
    Scope scope = Scope.current(spark);
    return scope.isSessionCatalog()
        && String.join(".", scope.namespace()).equalsIgnoreCase("default");
  }

  private boolean standsForArray(String name) {
    Scope scope = Scope.current(spark);
    if (scope.hasTemporaryView(name)
        || scope.catalog() instanceof ArrayCatalog
        || !(spark.sessionState().catalogManager().catalog(ArrayNames.CATALOG)
            instanceof ArrayCatalog arrays)) {
      return false;
    }
    try {
      return arrays.tableExists(Identifier.of(arrays.defaultNamespace(), name))
          && !scope.hasTable(scope.namespace(), name);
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
