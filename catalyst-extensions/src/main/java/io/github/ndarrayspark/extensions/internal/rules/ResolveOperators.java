package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.elementwise.Lifting;
import io.github.ndarrayspark.udfs.internal.elementwise.Masks;
import io.github.ndarrayspark.udfs.internal.elementwise.Operator;
import io.github.ndarrayspark.udfs.internal.numeric.LevelAggregates;
import io.github.ndarrayspark.udfs.internal.select.Constructors;
import io.github.ndarrayspark.udfs.internal.select.Equality;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InheritAnalysisRules;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnaryPositive;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NullType;

/**
 * Gives a meaning to operators, functions, aggregates and casts that Spark refuses on arrays.
 *
 * <p>An expression may be unresolved only because Spark's coercion has yet to see it, so each case
 * here is one that no coercion could save.
 */
final class ResolveOperators {
  private ResolveOperators() {}

  static Expression resolve(Expression expression, LogicalPlan operator) {
    boolean candidate =
        expression instanceof EqualTo
            || (!expression.resolved() && expression.children().nonEmpty());
    if (!candidate || !expression.childrenResolved()) {
      return expression;
    }
    if (!isScalarOperator(expression)) {
      return LevelAggregates.of(expression, Dialect.ofCall())
          .or(() -> Lifting.of(expression, Dialect.ofCall()))
          .orElse(expression);
    }
    List<Expression> operands = Scala.list(expression.children());
    if (operands.stream().noneMatch(RuleSteps::isArray) && !countsLadders(expression, operands)) {
      return expression;
    }
    if (expression instanceof Cast cast) {
      return liftRank(cast);
    }
    if (expression instanceof UnaryPositive) {
      return ArrayLayout.of(operands.get(0).dataType()).isNumeric() ? operands.get(0) : expression;
    }
    if (expression instanceof BinaryComparison && operands.stream().allMatch(RuleSteps::isArray)) {
      Expression comparison = widenDecimals(expression, operands);
      return comparison instanceof EqualTo equality ? wholeArrays(equality, operator) : comparison;
    }
    return isSparks(expression, operands)
        ? expression
        : Elementwise.of(Operator.of(expression).orElseThrow(), operands, Dialect.ofCall());
  }

  /**
   * Lifts {@code try_add}, {@code nullif} and their kin. This must come before {@link #resolve}
   * meets the operators inside them, or those would fail or compare for the whole array.
   */
  static Expression resolveReplaceable(Expression expression) {
    return expression instanceof InheritAnalysisRules && !expression.resolved()
        ? Lifting.of(expression, Dialect.ofCall()).orElse(expression)
        : expression;
  }

  /**
   * As {@code (a > b) - (a < b)}, which Spark refuses because it does no arithmetic on booleans.
   */
  private static boolean countsLadders(Expression expression, List<Expression> operands) {
    return (expression instanceof BinaryArithmetic || expression instanceof UnaryMinus)
        && Dialect.ofCall() == Dialect.DOLPHINDB
        && operands.stream()
            .anyMatch(
                side -> side.dataType() instanceof BooleanType && Masks.comparesLadders(side));
  }

  private static boolean isScalarOperator(Expression expression) {
    return expression instanceof Cast
        || expression instanceof UnaryPositive
        || Operator.of(expression).isPresent();
  }

  private static boolean isSparks(Expression expression, List<Expression> operands) {
    return expression instanceof BinaryComparison
        && operands.stream().anyMatch(side -> side.dataType() instanceof NullType);
  }

  /**
   * Spark compares a DECIMAL with a DOUBLE, but not arrays of them, as in {@code a = ARRAY[1.5]}.
   */
  private static Expression widenDecimals(Expression comparison, List<Expression> sides) {
    ArrayLayout left = ArrayLayout.of(sides.get(0).dataType());
    ArrayLayout right = ArrayLayout.of(sides.get(1).dataType());
    boolean decimals =
        left.element() instanceof DecimalType || right.element() instanceof DecimalType;
    if (!decimals
        || !left.isNumeric()
        || !right.isNumeric()
        || left.rank() != right.rank()
        || left.element().equals(right.element())) {
      return comparison;
    }
    return Types.wider(List.of(left.type(), right.type()))
        .map(
            type ->
                comparison.withNewChildren(
                    Scala.seq(sides.stream().map(side -> Types.cast(side, type)).toList())))
        .orElse(comparison);
  }

  private static Expression wholeArrays(EqualTo equality, LogicalPlan operator) {
    ArrayLayout left = ArrayLayout.of(equality.left().dataType());
    ArrayLayout right = ArrayLayout.of(equality.right().dataType());
    ArrayLayout shallower = left.rank() < right.rank() ? left : right;
    // Spark widens ARRAY<VOID> to any rank.
    if (left.rank() != right.rank() && !shallower.isUntyped()) {
      return Equality.of(equality.left(), equality.right(), Dialect.ofCall());
    }
    if (!equality.resolved() || RuleSteps.isSettled(equality)) {
      return equality;
    }
    // A join needs exact equality to hash its keys.
    boolean loose = Dialect.ofCall().looseEquality() && !(operator instanceof Join);
    return RuleSteps.settle(
        loose
            ? RuleSteps.settle(Equality.of(equality.left(), equality.right(), Dialect.ofCall()))
            : equality);
  }

  private static Expression liftRank(Cast cast) {
    int rank = ArrayLayout.of(cast.dataType()).rank();
    boolean lifts =
        Dialect.ofCall() == Dialect.QUESTDB
            && rank > ArrayLayout.of(cast.child().dataType()).rank();
    return lifts
        ? cast.withNewChildren(Scala.seq(List.of(Constructors.lift(cast.child(), rank))))
        : cast;
  }
}
