package io.github.ndarrayspark.udfs.internal.book;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.AggregateCall;
import io.github.ndarrayspark.udfs.internal.elementwise.Rewrites;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.CurrentRow$;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RangeFrame$;
import org.apache.spark.sql.catalyst.expressions.RowFrame$;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.UnboundedPreceding$;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;

/**
 * Makes the aggregate {@code ema} a window function: it needs an ordered window, and goes row by
 * row where Spark's default frame takes in ties. Java cannot extend Spark's class for those.
 */
public final class ResolveEmaFrames extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.resolveOperatorsUp(
        Scala.<LogicalPlan>where(
            node ->
                node.resolved()
                    && node.expressions().exists(tree -> tree.exists(ResolveEmaFrames::isEma)),
            node -> node.mapExpressions(ResolveEmaFrames::resolve)));
  }

  private static boolean isEma(Expression node) {
    return node instanceof AggregateExpression aggregate
        && aggregate.aggregateFunction() instanceof AggregateCall<?> call
        && call.aggregator() instanceof Ema;
  }

  private static Expression resolve(Expression node) {
    if (node instanceof WindowExpression window
        && isEma(window.windowFunction())
        && window.windowSpec().orderSpec().nonEmpty()) {
      WindowSpecDefinition spec = window.windowSpec();
      Expression byRow =
          spec.frameSpecification().equals(upToHere(true))
              ? new WindowSpecDefinition(spec.partitionSpec(), spec.orderSpec(), upToHere(false))
              : spec;
      return window.withNewChildren(Scala.seq(List.of(window.windowFunction(), byRow)));
    }
    return isEma(node)
        ? CurrentOrigin.withOrigin(node.origin(), ResolveEmaFrames::refuse)
        : Rewrites.mapChildren(node, ResolveEmaFrames::resolve);
  }

  private static SpecifiedWindowFrame upToHere(boolean withTies) {
    return new SpecifiedWindowFrame(
        withTies ? RangeFrame$.MODULE$ : RowFrame$.MODULE$,
        UnboundedPreceding$.MODULE$,
        CurrentRow$.MODULE$);
  }

  private static Expression refuse() {
    throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
        "ema depends on the order of rows. Give it a window with one, such as OVER (PARTITION BY"
            + " symbol ORDER BY time).");
  }
}
