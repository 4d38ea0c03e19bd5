package io.github.ndarrayspark.extensions.internal.rules;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/**
 * Resolves subscripts and operators over arrays. They share one pass from the leaves up, so that a
 * long formula does not use up the analyzer's iterations.
 */
final class ResolveArraySyntax extends Rule<LogicalPlan> {
  private final ResolveSubscripts subscripts;

  ResolveArraySyntax(SparkSession spark) {
    this.subscripts = new ResolveSubscripts(spark);
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.resolveOperatorsUp(RuleSteps.everywhere(this::resolve));
  }

  private LogicalPlan resolve(LogicalPlan operator) {
    LogicalPlan lifted =
        operator.resolved()
            ? operator
            : operator.transformExpressionsDown(
                RuleSteps.everywhere(ResolveOperators::resolveReplaceable));
    LogicalPlan resolved =
        RuleSteps.expressionsUp(lifted, expression -> resolve(expression, operator));
    return Unnesting.resolve(LiftUnions.resolve(resolved));
  }

  private Expression resolve(Expression expression, LogicalPlan operator) {
    return ResolveOperators.resolve(
        subscripts.resolve(ResolveSingletons.resolve(expression, operator)), operator);
  }
}
