package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.HigherOrderFunction;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.InheritAnalysisRules;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.PrettyAttribute;
import org.apache.spark.sql.catalyst.expressions.RuntimeReplaceable;
import org.apache.spark.sql.catalyst.expressions.Unevaluable;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.expressions.WindowFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * The general rule for Spark's scalar functions: one that refuses an array, but gives a number or a
 * boolean for that array's numbers or booleans, applies to each element.
 */
public final class Lifting {
  private final Expression call;
  private final List<Expression> operands;

  private Lifting(Expression call, List<Expression> operands) {
    this.call = call;
    this.operands = operands;
  }

  /** The element-wise form of a call that Spark has not resolved, if the rule holds for it. */
  public static Optional<Expression> of(Expression call, Dialect dialect) {
    // Such as try_add and nullif, whose one child is what they will be replaced with.
    List<Expression> operands =
        Scala.list(
            call instanceof InheritAnalysisRules macro ? macro.parameters() : call.children());
    boolean candidate =
        isScalarFunction(call)
            && operands.stream()
                .allMatch(operand -> operand.resolved() && isNumbers(operand.dataType()))
            && operands.stream().anyMatch(Lifting::isArray)
            && (!(call instanceof If || call instanceof CaseWhen) || hasMask(operands));
    return candidate ? new Lifting(call, operands).lift(dialect) : Optional.empty();
  }

  private static boolean isScalarFunction(Expression call) {
    return call instanceof InheritAnalysisRules
        ? FunctionRegistry.expressions().contains(call.prettyName())
        : call.getClass().getPackageName().equals(Expression.class.getPackageName())
            && !(call instanceof Unevaluable
                || call instanceof Cast
                || call instanceof AggregateFunction
                || call instanceof WindowFunction
                || call instanceof Generator
                || call instanceof UserDefinedExpression
                || call instanceof HigherOrderFunction);
  }

  /** Under a scalar condition, branches of different ranks are more likely a slip. */
  private static boolean hasMask(List<Expression> operands) {
    for (int condition = 0; condition < operands.size() - 1; condition += 2) {
      if (isArray(operands.get(condition))) {
        return true;
      }
    }
    return false;
  }

  private Optional<Expression> lift(Dialect dialect) {
    List<Expression> wholes =
        operands.stream()
            .map(
                each ->
                    each instanceof Literal ? each : new BoundReference(0, each.dataType(), true))
            .toList();
    if (applyTo(wholes).isPresent()) {
      // Spark takes the arrays as they are, once it has cast them.
      return Optional.empty();
    }
    Arguments arguments = Masks.ofLadders(new Arguments(call.prettyName(), operands, dialect));
    List<Expression> elements = Formulas.elements(arguments);
    return applyTo(elements)
        .or(() -> applyTo(elements.stream().map(Lifting::asNumber).toList()))
        .map(Lifting::replaced)
        .filter(formula -> !formula.exists(Lifting::leavesNumbers))
        .map(formula -> Elementwise.lifted(arguments, formula, spelling(elements)));
  }

  /** The same function of other operands, if Spark's coercion makes it take them. */
  private Optional<Expression> applyTo(List<Expression> others) {
    Expression applied =
        Formulas.coerce(
            call instanceof InheritAnalysisRules
                ? inlining(call.prettyName(), others)
                : call.withNewChildren(Scala.seq(others)));
    return Optional.of(applied).filter(Expression::resolved);
  }

  /** Spark 4 would leave a repeated operand for the optimizer, which never sees a formula. */
  private static Expression inlining(String function, List<Expression> operands) {
    SQLConf conf = SQLConf.get().clone();
    conf.setConfString("spark.sql.alwaysInlineCommonExpr", "true");
    return SQLConf.withExistingConf(
        conf, () -> FunctionRegistry.expressions().apply(function)._2().apply(Scala.seq(operands)));
  }

  private static Expression replaced(Expression node) {
    return node instanceof RuntimeReplaceable macro
        ? replaced(macro.replacement())
        : Rewrites.mapChildren(node, Lifting::replaced);
  }

  /** A function of text, such as {@code length}, shows itself by casting its operand. */
  private static boolean leavesNumbers(Expression node) {
    return node instanceof Unevaluable
        || node instanceof CodegenFallback
        || !node.deterministic()
        || isArray(node)
        || !isNumbers(node.dataType());
  }

  private Elementwise.Spelling spelling(List<Expression> elements) {
    return call instanceof InheritAnalysisRules
        ? new Elementwise.Named(call.prettyName())
        : new AsSpark(call.withNewChildren(Scala.seq(elements)));
  }

  /** Prints as the scalar call does, which may be {@code a & b} or a CASE. */
  private record AsSpark(Expression scalar) implements Elementwise.Spelling {
    @Override
    public String print(List<String> texts) {
      Function<String, Expression> leaf = text -> new PrettyAttribute(text, DataTypes.NullType);
      return scalar.withNewChildren(Scala.seq(texts.stream().map(leaf).toList())).sql();
    }
  }

  private static Expression asNumber(Expression element) {
    return Kind.of(element.dataType()) == Kind.BOOLEAN
        ? Types.cast(element, DataTypes.IntegerType)
        : element;
  }

  private static boolean isNumbers(DataType type) {
    ArrayLayout layout = ArrayLayout.of(type);
    return layout.isNumeric() || layout.isUntyped() || layout.kind() == Kind.BOOLEAN;
  }

  private static boolean isArray(Expression operand) {
    return operand.dataType() instanceof ArrayType;
  }
}
