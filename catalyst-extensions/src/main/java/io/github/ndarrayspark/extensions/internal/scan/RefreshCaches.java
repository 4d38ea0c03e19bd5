package io.github.ndarrayspark.extensions.internal.scan;

import io.github.ndarrayspark.connector.internal.access.Caches;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/** Runs just before Spark looks a query up in its cache, and sees that the cache is current. */
public final class RefreshCaches extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public RefreshCaches(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    Caches.catchUp(spark, plan);
    return plan;
  }
}
