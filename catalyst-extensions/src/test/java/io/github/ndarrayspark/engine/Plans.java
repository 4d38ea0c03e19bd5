package io.github.ndarrayspark.engine;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;

/** Looks into the plans of queries, after running them. */
final class Plans {
  private Plans() {}

  static String of(Dataset<Row> query) {
    query.collectAsList();
    return query.queryExecution().executedPlan().toString();
  }

  /** A metric, summed over the scans of a query that has run. */
  static long metric(Dataset<Row> query, String name) {
    return metric(query.queryExecution().executedPlan(), name);
  }

  private static long metric(SparkPlan plan, String name) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return metric(adaptive.executedPlan(), name);
    } else if (plan instanceof QueryStageExec stage) {
      return metric(stage.plan(), name);
    }
    long total = plan.metrics().contains(name) ? plan.metrics().apply(name).value() : 0;
    for (int child = 0; child < plan.children().size(); child++) {
      total += metric(plan.children().apply(child), name);
    }
    return total;
  }
}
