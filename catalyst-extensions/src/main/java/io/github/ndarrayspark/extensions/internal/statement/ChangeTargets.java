package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.analysis.EliminateSubqueryAliases;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Has Spark resolve a MERGE, which it would not for a table that takes any schema. */
public final class ChangeTargets extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node -> {
          if (!(node instanceof MergeIntoTable merge
              && EliminateSubqueryAliases.apply(merge.targetTable())
                  instanceof DataSourceV2Relation relation
              && relation.skipSchemaResolution())) {
            return node;
          }
          List<LogicalPlan> children = Scala.list(node.children());
          children.set(0, children.get(0).transformUp(RuleSteps.everywhere(ChangeTargets::fix)));
          return node.withNewChildren(Scala.seq(children));
        });
  }

  private static LogicalPlan fix(LogicalPlan node) {
    return node instanceof DataSourceV2Relation relation
            && relation.table() instanceof NamedArray array
            && relation.skipSchemaResolution()
        ? Relations.inPlaceOf(relation, array.withFixedSchema())
        : node;
  }
}
