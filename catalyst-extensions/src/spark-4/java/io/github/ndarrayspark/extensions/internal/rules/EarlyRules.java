package io.github.ndarrayspark.extensions.internal.rules;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/**
 * Runs a rule before resolution starts, whose first pass already evaluates {@code VALUES
 * (variable[1])}.
 */
final class EarlyRules {
  private EarlyRules() {}

  static void inject(SparkSessionExtensions extensions, Rule<LogicalPlan> rule) {
    extensions.injectHintResolutionRule(session -> rule);
  }
}
