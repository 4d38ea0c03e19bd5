package io.github.ndarrayspark.connector.internal.access;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** Makes DataFrames from Spark's internal forms. */
public final class Frames {
  private Frames() {}

  public static Dataset<Row> of(SparkSession spark, LogicalPlan plan) {
    return Dataset.ofRows(spark, plan);
  }

  /** The rows of a planned query, as a batch of a stream or as plain data. */
  public static Dataset<Row> rowsOf(Dataset<Row> query, boolean isStreaming) {
    return query
        .sparkSession()
        .internalCreateDataFrame(query.queryExecution().toRdd(), query.schema(), isStreaming);
  }
}
