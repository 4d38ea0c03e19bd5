package io.github.ndarrayspark.extensions.internal.scan;

import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.select.Reach;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.GlobalLimit;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LocalLimit;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionByExpression;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.ArrayType;

/**
 * Tells a table to decode only the first levels of the arrays that a query uses as {@code bid[0]}
 * or {@code bid[0:3]} and in no other way. It runs just before Spark builds the scans.
 */
public final class PruneLevels extends Rule<LogicalPlan> {
  private static final int ALL = Integer.MAX_VALUE;

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.exists(PruneLevels::hasArrays) ? prune(plan, whole(plan)) : plan;
  }

  private static boolean hasArrays(LogicalPlan node) {
    return node instanceof DataSourceV2Relation relation
        && relation.table() instanceof ArrayTable
        && relation.output().exists(column -> column.dataType() instanceof ArrayType);
  }

  /** Takes how many items of each column the nodes above need; none for one that is not listed. */
  private static LogicalPlan prune(LogicalPlan node, Map<ExprId, Integer> above) {
    if (hasArrays(node)) {
      Map<String, Integer> levels = new TreeMap<>();
      for (Attribute column : Scala.list(node.output())) {
        int count = above.getOrDefault(column.exprId(), ALL);
        if (count < ALL && column.dataType() instanceof ArrayType) {
          levels.put(column.name(), count);
        }
      }
      ArrayTable table = (ArrayTable) ((DataSourceV2Relation) node).table();
      return levels.isEmpty() ? node : ScanRules.withSource(node, table.withLevels(levels));
    }
    if (!namesWhatItUses(node)) {
      return node.mapChildren(child -> prune(child, whole(child)));
    }
    Map<ExprId, Integer> needed = new HashMap<>(above);
    ScanRules.forEachExpression(
        node,
        (expression, parent) -> {
          if (expression instanceof Attribute column
              && !(parent == null && node instanceof Project)) {
            OptionalInt reach =
                parent != null && parent.children().head().equals(column)
                    ? Reach.of(parent)
                    : OptionalInt.empty();
            needed.merge(column.exprId(), reach.orElse(ALL), Math::max);
          }
        });
    return node.mapChildren(child -> prune(child, needed));
  }

  /**
   * Whether a node reads columns only through its expressions, and passes others on by their id.
   */
  private static boolean namesWhatItUses(LogicalPlan node) {
    return node instanceof Project
        || node instanceof Filter
        || node instanceof Aggregate
        || node instanceof Window
        || node instanceof Sort
        || node instanceof Join
        || node instanceof GlobalLimit
        || node instanceof LocalLimit
        || node instanceof RepartitionByExpression;
  }

  private static Map<ExprId, Integer> whole(LogicalPlan node) {
    Map<ExprId, Integer> needed = new HashMap<>();
    Scala.list(node.output()).forEach(column -> needed.put(column.exprId(), ALL));
    return needed;
  }
}
