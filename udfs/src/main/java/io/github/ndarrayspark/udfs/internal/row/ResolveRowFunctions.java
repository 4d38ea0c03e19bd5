package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.elementwise.Rewrites;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.types.DataTypes;

/** The analyzer rule behind the row functions that take a function: {@code byRow(cumsum, x)}. */
public final class ResolveRowFunctions extends Rule<LogicalPlan> {
  private static final Set<String> TAKE_A_FUNCTION = Set.of("byrow", "each", "loop", "rowgroupby");

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.resolveOperatorsUp(
        Scala.<LogicalPlan>where(
            node -> node.childrenResolved() && !node.resolved(),
            node -> node.mapExpressions(ResolveRowFunctions::resolve)));
  }

  private static Expression resolve(Expression tree) {
    if (tree.resolved()) {
      return tree;
    }
    Expression node = Rewrites.mapChildren(tree, ResolveRowFunctions::resolve);
    if (tree instanceof ArrayTransform wrapper
        && wrapper.argument() instanceof Pending
        && wrapper.function().equals(LambdaFunction.identity())) {
      return node.children().head();
    }
    if (node instanceof Pending pending && pending.childrenResolved()) {
      return CurrentOrigin.withOrigin(pending.origin(), pending::finish);
    }
    return node instanceof UnresolvedFunction call ? quoteName(call) : node;
  }

  /** A first argument that is no column, although the others resolve, is a function's name. */
  private static Expression quoteName(UnresolvedFunction call) {
    List<Expression> children = Scala.list(call.children());
    if (call.nameParts().size() == 1
        && TAKE_A_FUNCTION.contains(call.nameParts().head().toLowerCase(Locale.ROOT))
        && children.size() > 1
        && children.get(0) instanceof UnresolvedAttribute function
        && children.stream().skip(1).allMatch(Expression::resolved)) {
      children.set(0, Literal.create(function.name(), DataTypes.StringType));
      return call.withNewChildren(Scala.seq(children));
    }
    return call;
  }
}
