package io.github.ndarrayspark.extensions.internal.rules;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/**
 * Spark 3.5 has no place for a rule before resolution, and no SQL variables that would need one.
 */
final class EarlyRules {
  private EarlyRules() {}

  static void inject(SparkSessionExtensions extensions, Rule<LogicalPlan> rule) {}
}
