package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/**
 * Keeps names in Spark's session catalog, be it in memory, Hive or Glue. That catalog would record
 * a table without making the array, so the analyzer sends CREATE, REPLACE and ALTER here instead.
 */
public final class SessionArrayCatalog extends ArrayCatalog {
  private final SessionCatalog metastore;

  public SessionArrayCatalog(SparkSession spark) {
    bind(spark);
    this.metastore = spark.sessionState().catalog();
  }

  @Override
  public void initialize(String name, CaseInsensitiveStringMap options) {}

  /** Not the session catalog's own name, for which Spark's rules would take the plan back. */
  @Override
  public String name() {
    return "spark_catalog (ndarray)";
  }

  @Override
  public Optional<NamedArray> find(Identifier name) {
    return entry(name)
        .filter(table -> table.provider().exists(NamedArray::isProvider))
        .flatMap(table -> NamedArray.find(ref(name, CatalogUtils.URIToString(table.location()))));
  }

  /** Whether the name is taken, by a table of any kind. */
  @Override
  public boolean tableExists(Identifier name) {
    return entry(name).isPresent();
  }

  @Override
  protected String defaultFolder(Identifier name) throws NoSuchNamespaceException {
    if (name.namespace().length != 1 || !metastore.databaseExists(name.namespace()[0])) {
      throw new NoSuchNamespaceException(name.namespace());
    }
    if (!name.name().matches("\\w+")) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "`%s` cannot name a table. Use letters, digits and underscores.".formatted(name.name()));
    }
    if (tableExists(name)) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "%s exists and is not a live array. Drop it first.".formatted(fullName(name)));
    }
    return CatalogUtils.URIToString(metastore.defaultTablePath(v1(name)));
  }

  @Override
  protected void register(Identifier name, NamedArray array, boolean hasOwnLocation) {
    Optional<CatalogTable> old = entry(name);
    if (old.isEmpty()) {
      metastore.createTable(array.catalogTable(v1(name), hasOwnLocation), false, false);
    } else {
      metastore
          .externalCatalog()
          .alterTableDataSchema(
              old.get().database(), old.get().identifier().table(), array.schema());
      metastore.refreshTable(v1(name));
    }
  }

  @Override
  public boolean manages(Identifier name, NamedArray array) {
    return entry(name)
        .filter(table -> table.tableType().equals(CatalogTableType.MANAGED()))
        .isPresent();
  }

  @Override
  protected String fullName(Identifier name) {
    return "spark_catalog." + name;
  }

  @Override
  public Identifier[] listTables(String[] namespace) {
    throw new UnsupportedOperationException("Spark's session catalog lists its own tables");
  }

  @Override
  public boolean dropTable(Identifier name) {
    throw new UnsupportedOperationException("Spark's session catalog drops its own tables");
  }

  private Optional<CatalogTable> entry(Identifier name) {
    return name.namespace().length == 1
            && (name.namespace()[0] + name.name()).matches("\\w+")
            && metastore.tableExists(v1(name))
        ? Optional.of(metastore.getTempViewOrPermanentTableMetadata(v1(name)))
        : Optional.empty();
  }

  private static TableIdentifier v1(Identifier name) {
    return new TableIdentifier(name.name(), Option.apply(name.namespace()[0]));
  }
}
