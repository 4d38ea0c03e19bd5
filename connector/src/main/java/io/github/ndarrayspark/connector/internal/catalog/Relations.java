package io.github.ndarrayspark.connector.internal.catalog;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/** Makes the plan nodes that stand for tables. */
public final class Relations {
  private Relations() {}

  /** A table outside any catalog. */
  public static DataSourceV2Relation of(Table table) {
    return DataSourceV2Relation.create(table, Option.empty(), Option.empty());
  }

  /** As {@link #of}, with an option that keeps Spark from putting cached rows in its place. */
  public static DataSourceV2Relation uncached(Table table) {
    return CaseClasses.create(
        DataSourceV2Relation.class,
        table,
        of(table).output(),
        Option.empty(),
        Option.empty(),
        new CaseInsensitiveStringMap(Map.of("asTiles", "true")));
  }

  /** Another table, under the name and options of a relation. */
  public static DataSourceV2Relation inPlaceOf(DataSourceV2Relation relation, Table table) {
    return CaseClasses.create(
        DataSourceV2Relation.class,
        table,
        of(table).output(),
        relation.catalog(),
        relation.identifier(),
        relation.options());
  }
}
