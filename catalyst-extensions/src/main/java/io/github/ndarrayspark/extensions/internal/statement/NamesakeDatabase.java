package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayCatalog;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.catalog.Scope;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedNamespace;
import org.apache.spark.sql.catalyst.analysis.UnresolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedNamespace;
import org.apache.spark.sql.catalyst.plans.logical.CreateNamespace;
import org.apache.spark.sql.catalyst.plans.logical.DropNamespace;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;

/**
 * Gives a database called {@code ndarray} back to its user. Spark takes the first part of a name
 * for a catalog wherever one has that name; arrays stay within reach as {@code ndarray.default.a}.
 */
public final class NamesakeDatabase extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public NamesakeDatabase(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node -> Plans.mapFields(table(node), LogicalPlan.class, name -> redirect(node, name)));
  }

  private LogicalPlan redirect(LogicalPlan statement, LogicalPlan name) {
    if (name instanceof ResolvedNamespace space
        && isOurs(space.catalog())
        && space.namespace().isEmpty()
        && meansDatabaseIn(statement)) {
      return CaseClasses.create(
          UnresolvedNamespace.class, Scala.seq(inCurrentCatalog(List.of(ArrayNames.CATALOG))));
    }
    if (name instanceof ResolvedIdentifier table
        && isOurs(table.catalog())
        && table.identifier().namespace().length == 0
        && meansDatabase(table.identifier().name())) {
      return new UnresolvedIdentifier(
          Scala.seq(inCurrentCatalog(List.of(ArrayNames.CATALOG, table.identifier().name()))),
          false);
    }
    return table(name);
  }

  private LogicalPlan table(LogicalPlan node) {
    if (node instanceof UnresolvedIdentifier identifier) {
      List<String> name = Scala.list(identifier.nameParts());
      List<String> full = inFull(name);
      return full.equals(name) ? node : Plans.withField(node, 0, Scala.seq(full));
    }
    return Plans.mapTableName(node, this::inFull);
  }

  private List<String> inFull(List<String> name) {
    return name.size() == 2
            && name.get(0).equalsIgnoreCase(ArrayNames.CATALOG)
            && meansDatabase(name.get(1))
        ? inCurrentCatalog(name)
        : name;
  }

  /** Whether the name {@code ndarray} by itself does. */
  private boolean meansDatabaseIn(LogicalPlan statement) {
    if (statement instanceof CreateNamespace || statement instanceof DropNamespace) {
      return !(Scope.current(spark).catalog() instanceof ArrayCatalog);
    }
    return !statement.nodeName().startsWith("ShowNamespaces") && exists();
  }

  private boolean meansDatabase(String table) {
    return !table.contains("/") && exists();
  }

  private boolean exists() {
    return spark.sessionState().catalogManager().catalog(ArrayNames.CATALOG) instanceof ArrayCatalog
        && Scope.current(spark).hasDatabaseNamedAsCatalog();
  }

  private List<String> inCurrentCatalog(List<String> name) {
    return Stream.concat(Stream.of(Scope.current(spark).catalog().name()), name.stream()).toList();
  }

  private static boolean isOurs(CatalogPlugin catalog) {
    return catalog instanceof ArrayCatalog && catalog.name().equalsIgnoreCase(ArrayNames.CATALOG);
  }
}
