package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.FullOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * Moves a condition on the merged key of a full join of arrays, as {@code USING} makes it, to both
 * sides, where it prunes tiles. Partners have equal keys, so both go or both stay.
 */
public final class PushThroughFullJoins extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.containsPattern(TreePattern.OUTER_JOIN())) {
      return plan;
    }
    LogicalPlan below = plan.mapChildren(this::apply);
    return below instanceof Filter filter
            && filter.child() instanceof Join join
            && join.joinType().equals(FullOuter$.MODULE$)
            && join.condition().isDefined()
            && isArray(join.left())
            && isArray(join.right())
        ? push(filter, join)
        : below;
  }

  private static LogicalPlan push(Filter filter, Join join) {
    List<Expression> equalities = Trees.conjuncts(join.condition().get());
    LogicalPlan left = join.left();
    LogicalPlan right = join.right();
    List<Expression> rest = new ArrayList<>();
    for (Expression condition : Trees.conjuncts(filter.condition())) {
      Expression ofLeft = onSide(condition, equalities, left);
      Expression ofRight = onSide(condition, equalities, right);
      if (condition.deterministic()
          && !SubqueryExpression.hasSubquery(condition)
          && ofLeft.references().subsetOf(left.outputSet())
          && ofRight.references().subsetOf(right.outputSet())) {
        left = new Filter(ofLeft, left);
        right = new Filter(ofRight, right);
      } else {
        rest.add(condition);
      }
    }
    if (left.fastEquals(join.left())) {
      return filter;
    }
    LogicalPlan narrowed = join.withNewChildren(Scala.seq(List.of(left, right)));
    return rest.stream()
        .reduce(And::new)
        .<LogicalPlan>map(kept -> new Filter(kept, narrowed))
        .orElse(narrowed);
  }

  private static Expression onSide(
      Expression condition, List<Expression> equalities, LogicalPlan side) {
    return Trees.replace(
        condition,
        part -> {
          Expression key = part instanceof KnownNotNull known ? known.child() : part;
          if (!(key instanceof Coalesce) || key.children().size() != 2) {
            return null;
          }
          Expression one = key.children().head();
          Expression other = key.children().last();
          boolean isMerged =
              one instanceof Attribute
                  && other instanceof Attribute
                  && equalities.stream().anyMatch(new EqualTo(one, other)::semanticEquals);
          return isMerged ? (one.references().subsetOf(side.outputSet()) ? one : other) : null;
        });
  }

  private static boolean isArray(LogicalPlan plan) {
    return plan.exists(
        node ->
            node instanceof DataSourceV2Relation relation && relation.table() instanceof ArrayView);
  }
}
