package io.github.ndarrayspark.extensions.internal.rules;

import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.types.ArrayType;
import scala.PartialFunction;
import scala.runtime.AbstractPartialFunction;

/** What the analyzer rules share. */
public final class RuleSteps {
  /** Tags follow a node through copies. */
  private static final TreeNodeTag<Boolean> SETTLED = new TreeNodeTag<>("ndarray.dialectApplied");

  private RuleSteps() {}

  /**
   * A Java function in the form that Catalyst's transforms take. It returns its argument to pass.
   */
  public static <T> PartialFunction<T, T> everywhere(UnaryOperator<T> step) {
    return new AbstractPartialFunction<>() {
      @Override
      public boolean isDefinedAt(T node) {
        return true;
      }

      @Override
      public T apply(T node) {
        return step.apply(node);
      }
    };
  }

  /** Applies a step, bottom up, to the expressions of one operator. */
  static LogicalPlan expressionsUp(LogicalPlan operator, UnaryOperator<Expression> step) {
    return operator.transformExpressionsUp(everywhere(step));
  }

  /**
   * Marks an expression whose dialect has been applied. Spark analyses parts of views and earlier
   * DataFrames again, in self-joins for one, and by then another dialect may be in force.
   */
  static Expression settle(Expression expression) {
    expression.setTagValue(SETTLED, true);
    return expression;
  }

  static boolean isSettled(Expression expression) {
    return expression.getTagValue(SETTLED).isDefined();
  }

  static boolean isArray(Expression resolved) {
    return resolved.dataType() instanceof ArrayType;
  }
}
