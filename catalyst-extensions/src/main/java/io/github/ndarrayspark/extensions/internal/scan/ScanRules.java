package io.github.ndarrayspark.extensions.internal.scan;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** What the rules that adjust scans share. */
final class ScanRules {
  private ScanRules() {}

  /**
   * Calls {@code visitor} with every node of the plan's own expressions, and that node's parent.
   */
  static void forEachExpression(LogicalPlan plan, BiConsumer<Expression, Expression> visitor) {
    Scala.list(plan.expressions()).forEach(root -> visit(root, null, visitor));
  }

  private static void visit(
      Expression node, Expression parent, BiConsumer<Expression, Expression> visitor) {
    visitor.accept(node, parent);
    Scala.list(node.children()).forEach(child -> visit(child, node, visitor));
  }

  /** Copies a relation with another source, its first field; the others vary with Spark. */
  static LogicalPlan withSource(LogicalPlan relation, Object source) {
    Object[] fields = new Object[relation.productArity()];
    Arrays.setAll(fields, relation::productElement);
    fields[0] = source;
    return relation.makeCopy(fields);
  }
}
