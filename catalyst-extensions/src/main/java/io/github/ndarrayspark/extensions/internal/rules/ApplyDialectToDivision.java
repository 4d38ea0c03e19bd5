package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.elementwise.Guard;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.DivModLike;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Pmod;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;

/**
 * Divides scalars by zero as the dialect's home system does: QuestDB and DolphinDB give NULL, and
 * Druid an infinity or NaN for floating values.
 *
 * <p>It runs after resolution, when Spark has matched ORDER BY and HAVING with the group keys.
 */
final class ApplyDialectToDivision extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    Dialect dialect = Dialect.current();
    return plan.resolveOperatorsUp(
        RuleSteps.everywhere(
            operator -> RuleSteps.expressionsUp(operator, node -> divide(node, dialect))));
  }

  private static Expression divide(Expression node, Dialect dialect) {
    if (!(node instanceof DivModLike || node instanceof Pmod)
        || !node.resolved()
        || node.origin().sqlText().isEmpty()
        || RuleSteps.isSettled(node)) {
      return node;
    }
    RuleSteps.settle(node);
    BinaryArithmetic division = (BinaryArithmetic) node;
    Expression divisor = division.right();
    if (division.evalMode().equals(EvalMode.TRY())
        || !(divisor.dataType() instanceof NumericType)
        || (asWritten(divisor) instanceof Literal literal
            && literal.value() instanceof Number number
            && number.doubleValue() != 0)) {
      return node;
    }
    if (dialect.nullOnZeroDivisor()) {
      return node.withNewChildren(Scala.seq(List.of(division.left(), Guard.notZero(divisor))));
    }
    boolean floats = isFloat(division.left()) || isFloat(divisor);
    return dialect == Dialect.DRUID && node instanceof Divide && floats
        ? new Call("/", node.dataType(), new FloatingDivision(), Scala.list(node.children()))
        : node;
  }

  private static boolean isFloat(Expression operand) {
    return asWritten(operand).dataType() instanceof DoubleType
        || asWritten(operand).dataType() instanceof FloatType;
  }

  private static Expression asWritten(Expression operand) {
    return operand instanceof Cast cast && cast.getTagValue(Cast.USER_SPECIFIED_CAST()).isEmpty()
        ? cast.child()
        : operand;
  }

  private record FloatingDivision() implements Kernel {
    @Override
    public void apply(Frame frame) {
      frame.returnDouble(frame.getDouble(0) / frame.getDouble(1));
    }

    @Override
    public String sql(String name, List<String> arguments) {
      return "(" + String.join(" / ", arguments) + ")";
    }
  }
}
