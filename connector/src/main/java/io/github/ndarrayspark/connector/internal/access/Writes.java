package io.github.ndarrayspark.connector.internal.access;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.StructType;

/** What the data sources that write through Spark's V1 entry point share. */
public final class Writes {
  private Writes() {}

  /** The options that have a value, by keys in any case. */
  public static Map<String, String> options(
      scala.collection.immutable.Map<String, String> parameters) {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    parameters.foreach(entry -> options.put(entry._1(), entry._2()));
    options.values().removeIf(Objects::isNull);
    return options;
  }

  /** The relation that Spark expects back, though it never reads it. */
  public static BaseRelation done(SQLContext context, Dataset<Row> rows) {
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return rows.schema();
      }
    };
  }
}
