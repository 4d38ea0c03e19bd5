package io.github.ndarrayspark.extensions.internal.labels;

import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.InheritAnalysisRules;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StringType;
import scala.Option;

/**
 * Lets dates stand for the counts of a model calendar, and decimals for FLOAT labels. It runs after
 * Spark's coercion, and so looks through the casts that this added.
 */
final class ResolveLabels extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.resolveOperatorsUp(
        RuleSteps.everywhere(
            operator ->
                operator.transformExpressionsUp(
                    RuleSteps.everywhere(expression -> resolve(expression, operator)))));
  }

  private static Expression resolve(Expression expression, LogicalPlan operator) {
    if (expression instanceof BinaryComparison comparison && comparison.childrenResolved()) {
      return compare(comparison, operator);
    } else if (expression instanceof In in && in.childrenResolved()) {
      return among(in, operator);
    } else if (expression instanceof InheritAnalysisRules function
        && expression.getClass().getSimpleName().equals("Between")) { // Not in every Spark.
      return between(Scala.list(function.parameters()), operator).orElse(expression);
    }
    return CalendarField.replacing(expression, operator).orElse(expression);
  }

  private static Expression compare(BinaryComparison comparison, LogicalPlan operator) {
    Expression left = ColumnFacts.uncoerced(comparison.left());
    Expression right = ColumnFacts.uncoerced(comparison.right());
    return DateComparison.of(left, right, operator)
        .map(date -> date.replacing(comparison, true))
        .or(() -> DateComparison.of(right, left, operator).map(d -> d.replacing(comparison, false)))
        .orElseGet(
            () ->
                comparison.withNewChildren(
                    Scala.seq(
                        List.of(
                            label(right, comparison.left()), label(left, comparison.right())))));
  }

  private static Expression among(In in, LogicalPlan operator) {
    Expression column = ColumnFacts.uncoerced(in.value());
    List<Expression> dates = new ArrayList<>();
    List<Expression> others = new ArrayList<>();
    List<Expression> children = new ArrayList<>(List.of(in.value()));
    for (Expression item : Scala.list(in.list())) {
      DateComparison.of(column, ColumnFacts.uncoerced(item), operator)
          .ifPresentOrElse(
              date -> dates.add(date.same()), () -> others.add(ColumnFacts.uncoerced(item)));
      children.add(label(column, item));
    }
    if (dates.isEmpty()) {
      return in.withNewChildren(Scala.seq(children));
    } else if (!others.isEmpty()) {
      dates.add(new In(column, Scala.seq(others)));
    }
    return any(dates);
  }

  /** A balanced tree, so that a long list cannot overflow the stack. */
  private static Expression any(List<Expression> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : new Or(any(terms.subList(0, half)), any(terms.subList(half, terms.size())));
  }

  /** Spark 4 compares a copy of the operand, which has lost the column's metadata. */
  private static Optional<Expression> between(List<Expression> operands, LogicalPlan operator) {
    if (!operands.stream().allMatch(Expression::resolved)) {
      return Optional.empty();
    }
    Expression column = operands.get(0);
    boolean ours =
        ColumnFacts.isFloatLabel(column)
            || operands.stream()
                .skip(1)
                .anyMatch(end -> DateComparison.of(column, end, operator).isPresent());
    return !ours
        ? Optional.empty()
        : Optional.of(
            new And(
                compare(new GreaterThanOrEqual(column, operands.get(1)), operator),
                compare(new LessThanOrEqual(column, operands.get(2)), operator)));
  }

  /** Beside a FLOAT label, a constant whose digits are those of some FLOAT means that FLOAT. */
  private static Expression label(Expression column, Expression operand) {
    Expression constant = ColumnFacts.uncoerced(operand);
    DataType type = constant.dataType();
    boolean decimal =
        type instanceof DecimalType || type instanceof DoubleType || type instanceof StringType;
    if (!decimal || !ColumnFacts.isFloatLabel(column) || !constant.foldable()) {
      return operand;
    }
    BigDecimal written;
    try {
      written = new BigDecimal(("" + Foldables.valueOf(constant)).trim()).stripTrailingZeros();
    } catch (NumberFormatException noNumber) {
      return operand;
    }
    float nearest = written.floatValue();
    if (Float.isInfinite(nearest) || !prints(nearest, written)) {
      return operand;
    }
    Literal label = new Literal(nearest, DataTypes.FloatType);
    return operand.dataType() instanceof DecimalType
        ? label
        : new Cast(label, operand.dataType(), Option.empty(), EvalMode.LEGACY());
  }

  private static boolean prints(float value, BigDecimal digits) {
    MathContext asMany = new MathContext(digits.precision());
    return new BigDecimal(value).round(asMany).compareTo(digits) == 0
        || new BigDecimal(Float.toString(value)).compareTo(digits) == 0;
  }
}
