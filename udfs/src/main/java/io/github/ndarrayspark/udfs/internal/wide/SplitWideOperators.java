package io.github.ndarrayspark.udfs.internal.wide;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.elementwise.Rewrites;
import io.github.ndarrayspark.udfs.internal.fold.Reduction;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Final$;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.ColumnarRule;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.HashAggregateExec;

/**
 * Keeps an operator with dozens of array functions out of whole-stage code.
 *
 * <p>There it would be one method, and HotSpot interprets a method of over 8,000 bytes, at a
 * thirtieth of the speed. On its own, an operator is generated too, but in as many methods as it
 * needs. An operator without our functions is never touched.
 */
public final class SplitWideOperators extends Rule<SparkPlan> {
  /** Sizes are estimates, in bytes of bytecode, and the limit leaves room for the scan. */
  private static final int MOST_BYTES = 6000;

  private static final int CALL_BYTES = 45;
  private static final int LOOP_BYTES = 300;
  private static final int SCALAR_BYTES = 70;

  /** The rule as Spark takes one that runs last before code generation. */
  public static ColumnarRule afterPlanning() {
    return new ColumnarRule() {
      @Override
      public Rule<SparkPlan> postColumnarTransitions() {
        return new SplitWideOperators();
      }
    };
  }

  @Override
  public SparkPlan apply(SparkPlan plan) {
    SparkPlan node = plan.mapChildren(this::apply);
    boolean ours =
        evaluated(node).stream().anyMatch(tree -> tree.exists(JavaExpression.class::isInstance));
    return ours && bytesOfStage(node) > MOST_BYTES
        ? node.mapExpressions(tree -> unpack(tree, false))
        : node;
  }

  /** The expressions that an operator evaluates, if it may be part of a stage. */
  private static List<Expression> evaluated(SparkPlan node) {
    boolean joinsStage =
        node instanceof ProjectExec
            || node instanceof FilterExec
            || (node instanceof HashAggregateExec aggregate
                && !aggregate.aggregateExpressions().exists(each -> each.mode() instanceof Final$));
    return joinsStage && !node.expressions().exists(tree -> tree.exists(Unpacked.class::isInstance))
        ? Scala.list(node.expressions())
        : List.of();
  }

  /** The size of an operator, and of those below that may share its method. */
  private static int bytesOfStage(SparkPlan node) {
    Set<Expression> seen = new HashSet<>();
    List<Expression> trees = evaluated(node);
    return trees.isEmpty()
        ? 0
        : trees.stream().mapToInt(tree -> bytes(tree, seen)).sum()
            + bytesOfStage(node.children().head());
  }

  private static int bytes(Expression node, Set<Expression> seen) {
    if (node.children().isEmpty() || !seen.add(node)) {
      return 0;
    }
    int bytes = node instanceof JavaExpression ? CALL_BYTES : SCALAR_BYTES;
    if (node instanceof Elementwise) {
      // Most run inside another's loop.
      bytes /= 2;
    } else if (node instanceof Reduction reduction && reduction.loops().size() > 1) {
      bytes = LOOP_BYTES * reduction.loops().size();
    }
    for (Expression child : Scala.list(node.children())) {
      bytes += bytes(child, seen);
    }
    return bytes;
  }

  private static Expression unpack(Expression node, boolean isOperand) {
    return isOperand && node instanceof Attribute
        ? new Unpacked(node)
        : Rewrites.mapChildren(
            node, child -> unpack(child, isOperand || node instanceof JavaExpression));
  }
}
