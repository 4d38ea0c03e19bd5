package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.analysis.AnsiTypeCoercion;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.TypeCoercion;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Round;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;

/**
 * Builds what an operator computes for one element: Spark's own scalar expression, coerced by
 * Spark's own rules, over references to its operands' elements. Types, decimal precision, overflow
 * and error classes therefore agree with scalars on every Spark version.
 */
final class Formulas {
  private static final int MOST_COERCION_PASSES = 10;

  private Formulas() {}

  static Expression of(Operator operator, Arguments arguments) {
    List<Expression> operands = new ArrayList<>();
    for (int i = 0; i < arguments.count(); i++) {
      operands.add(foldConstants(operand(operator, arguments, i)));
    }
    Expression formula = coerce(apply(operator, operands, arguments));
    if (!formula.resolved()) {
      throw ErrorClass.TYPE_MISMATCH.atAnalysis(
          "%s cannot be applied to the elements of %s. Cast them to types that it takes as scalars.",
          arguments.name(),
          arguments.all().stream()
              .map(argument -> argument.dataType().sql())
              .collect(Collectors.joining(" and ")));
    }
    return formula;
  }

  /** Makes a resolved formula ready to run. */
  static Expression finish(Expression formula, Dialect dialect) {
    return foldConstants(Guard.normalize(AtLeast.substitute(formula), dialect));
  }

  /** What stands for each argument in a formula. */
  static List<Expression> elements(Arguments arguments) {
    return IntStream.range(0, arguments.count())
        .mapToObj(i -> foldConstants(element(arguments, i)))
        .toList();
  }

  private static Expression element(Arguments arguments, int index) {
    ArrayLayout layout = arguments.layout(index);
    Expression element =
        layout.rank() == 0 && arguments.get(index) instanceof Literal literal
            ? literal
            : new BoundReference(index, layout.element(), true);
    return Guard.normalize(element, arguments.dialect());
  }

  private static Expression operand(Operator operator, Arguments arguments, int index) {
    ArrayLayout layout = arguments.layout(index);
    Expression element = element(arguments, index);
    boolean flag = layout.kind() == Kind.BOOLEAN;
    switch (operator.operands()) {
      case NUMBERS, QUOTIENT -> {
        if (!(flag || layout.isNumeric() || layout.isUntyped())) {
          throw arguments.wrongType(index, "numeric");
        }
        if (flag) {
          element = Types.cast(element, DataTypes.IntegerType);
        }
        boolean divisor = operator.operands() == Operator.Operands.QUOTIENT && index == 1;
        if (divisor && arguments.dialect().nullOnZeroDivisor() && !layout.isUntyped()) {
          element = Guard.notZero(element);
        }
      }
      case ORDERED -> {
        if (flag && arguments.layout(1 - index).isNumeric()) {
          element = Types.cast(element, DataTypes.IntegerType);
        }
      }
      case FLAGS -> {
        if (!(flag || layout.isUntyped())) {
          throw arguments.wrongType(index, "boolean");
        }
      }
      case ANY -> {}
    }
    return element;
  }

  private static Expression apply(
      Operator operator, List<Expression> operands, Arguments arguments) {
    return switch (operator) {
      case NE -> new Not(new EqualTo(operands.get(0), operands.get(1)));
      case ROUND -> round(operands, arguments);
      case IF ->
          new If(
              operands.get(0).dataType().equals(DataTypes.NullType)
                  ? Types.cast(operands.get(0), DataTypes.BooleanType)
                  : operands.get(0),
              operands.get(1),
              operands.get(2));
      default ->
          FunctionRegistry.expressions().apply(operator.function())._2().apply(Scala.seq(operands));
    };
  }

  private static Expression round(List<Expression> operands, Arguments arguments) {
    Expression value = operands.get(0);
    Expression digits = Literal.create(0, DataTypes.IntegerType);
    if (operands.size() > 1) {
      arguments.integer(1);
      digits = Types.cast(operands.get(1), DataTypes.IntegerType);
    }
    if (Kind.of(value.dataType()).lane() == Kind.Lane.DOUBLE) {
      List<Expression> inputs = List.of(value, digits);
      return Types.cast(
          new Call("round", DataTypes.DoubleType, new RoundDouble(), inputs), value.dataType());
    }
    // The type of a rounded decimal depends on the digits, so Spark needs them at analysis.
    if (!digits.foldable()) {
      digits = Literal.create(arguments.constantInteger(1), DataTypes.LongType);
    }
    return new Round(value, Types.cast(digits, DataTypes.IntegerType));
  }

  static Expression coerce(Expression scalar) {
    List<Rule<LogicalPlan>> rules =
        Scala.list(
            Types.ansi() ? AnsiTypeCoercion.typeCoercionRules() : TypeCoercion.typeCoercionRules());
    String zone = SQLConf.get().sessionLocalTimeZone();
    Expression current = scalar;
    for (int pass = 0; pass < MOST_COERCION_PASSES; pass++) {
      LogicalPlan plan = new Filter(current, new OneRowRelation());
      for (Rule<LogicalPlan> rule : rules) {
        plan = rule.apply(plan);
      }
      Expression next =
          Rewrites.rewriteUp(
              ((Filter) plan).condition(),
              node ->
                  node instanceof Cast cast && cast.timeZoneId().isEmpty()
                      ? (Expression) cast.withTimeZone(zone)
                      : node);
      if (next.equals(current)) {
        break;
      }
      current = next;
    }
    return current;
  }

  /** The optimizer never sees a formula, so its constants are folded here. */
  private static Expression foldConstants(Expression formula) {
    return Rewrites.rewriteUp(
        formula,
        node -> {
          if (node instanceof Literal || !node.foldable()) {
            return node;
          }
          try {
            return new Literal(Foldables.valueOf(node), node.dataType());
          } catch (RuntimeException e) {
            // It fails again if a row ever reaches it.
            return node;
          }
        });
  }
}
