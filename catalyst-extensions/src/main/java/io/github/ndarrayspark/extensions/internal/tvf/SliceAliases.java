package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.statement.Plans;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;

/**
 * Moves the alias of a slice down to its array. Spark lets metadata columns, such as {@code id},
 * through an alias only when it stands right above the table.
 */
public final class SliceAliases extends Rule<LogicalPlan> {
  private static final TreeNodeTag<Boolean> SLICE = new TreeNodeTag<>("ndarray_slice");

  static LogicalPlan mark(LogicalPlan slice) {
    if (!slice.resolved()) {
      slice.setTagValue(SLICE, true);
    }
    return slice;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node ->
            node instanceof SubqueryAlias alias
                    && !alias.resolved()
                    && alias.child().getTagValue(SLICE).isDefined()
                ? push(alias, alias.child())
                : node);
  }

  private static LogicalPlan push(SubqueryAlias alias, LogicalPlan node) {
    node.unsetTagValue(SLICE);
    return node.children().isEmpty()
        ? new SubqueryAlias(alias.identifier(), node)
        : node.withNewChildren(Scala.seq(List.of(push(alias, node.children().head()))));
  }
}
