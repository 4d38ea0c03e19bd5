package io.github.ndarrayspark.connector.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.AnalysisContext;
import org.apache.spark.sql.connector.catalog.CatalogManager;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.connector.catalog.TableCatalog;

/**
 * Where Spark looks up a name that has no catalog: in the session's current namespace or, while it
 * reads a view's text, in the one that the view was made in.
 */
public record Scope(SparkSession spark, CatalogPlugin catalog, List<String> namespace) {
  public static Scope current(SparkSession spark) {
    CatalogManager catalogs = spark.sessionState().catalogManager();
    List<String> view = list(AnalysisContext.get().catalogAndNamespace());
    return view.isEmpty()
        ? new Scope(spark, catalogs.currentCatalog(), List.of(catalogs.currentNamespace()))
        : new Scope(spark, catalogs.catalog(view.get(0)), view.subList(1, view.size()));
  }

  public boolean isSessionCatalog() {
    return catalog.name().equalsIgnoreCase("spark_catalog");
  }

  /** A view sees only the temporary views that it was made over. */
  public boolean hasTemporaryView(String name) {
    AnalysisContext context = AnalysisContext.get();
    return spark.sessionState().catalog().getRawTempView(name).isDefined()
        && (context.catalogAndNamespace().isEmpty()
            || context
                .referredTempViewNames()
                .exists(parts -> parts.size() == 1 && parts.head().equalsIgnoreCase(name)));
  }

  /** Whether this catalog has such a table, or a view in its place. */
  public boolean hasTable(List<String> space, String name) {
    if (isSessionCatalog()) {
      return new SessionArrayCatalog(spark).tableExists(identifier(space, name));
    }
    return catalog instanceof TableCatalog tables && tables.tableExists(identifier(space, name));
  }

  /**
   * Whether the user has a database with the array catalog's name. {@code ndarray.t} is then a
   * table in it, as it is without that catalog.
   */
  public boolean hasDatabaseNamedAsCatalog() {
    return !(catalog instanceof ArrayCatalog)
        && catalog instanceof SupportsNamespaces databases
        && databases.namespaceExists(new String[] {ArrayNames.CATALOG});
  }

  private static Identifier identifier(List<String> space, String name) {
    return Identifier.of(space.toArray(String[]::new), name);
  }

  private static List<String> list(scala.collection.Seq<String> items) {
    List<String> list = new ArrayList<>();
    items.foreach(list::add);
    return list;
  }
}
