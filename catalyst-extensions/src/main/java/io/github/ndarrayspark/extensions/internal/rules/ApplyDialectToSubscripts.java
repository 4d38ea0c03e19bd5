package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import org.apache.spark.sql.catalyst.analysis.Parameter;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.Origin;
import org.apache.spark.sql.types.StringType;

/**
 * Under a dialect other than Spark's, hands each {@code a[i]} of SQL text to {@link
 * ResolveSubscripts} before Spark can give it its own meaning.
 */
final class ApplyDialectToSubscripts extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    boolean stock = Dialect.current() == Dialect.SPARK;
    return plan.resolveExpressions(
        RuleSteps.everywhere(
            expression -> {
              if (!isWrittenSubscript(expression) || RuleSteps.isSettled(expression)) {
                return expression;
              }
              Subscript subscript = Subscript.of(expression).orElseThrow();
              return RuleSteps.settle(
                  stock
                      ? expression
                      : subscript.with(SelectorList.in(subscript.content()).encode()));
            }));
  }

  private static boolean isWrittenSubscript(Expression expression) {
    if (expression instanceof UnresolvedExtractValue extract) {
      // A struct's field is named by a bare literal, which a parameter may yet become.
      Expression content = extract.extraction();
      boolean mayNameField =
          content instanceof Parameter
              || (content instanceof Literal && content.dataType() instanceof StringType);
      return !mayNameField && expression.origin().sqlText().isDefined();
    }
    // Spark also makes these itself, for PIVOT and get(a, i).
    return expression instanceof GetArrayItem && endsInBracket(expression.origin());
  }

  private static boolean endsInBracket(Origin origin) {
    if (origin.sqlText().isEmpty() || origin.stopIndex().isEmpty()) {
      return false;
    }
    String sql = origin.sqlText().get();
    int stop = (int) origin.stopIndex().get();
    return stop < sql.codePointCount(0, sql.length())
        && sql.charAt(sql.offsetByCodePoints(0, stop)) == ']';
  }
}
