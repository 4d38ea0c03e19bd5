package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.factor.RowValue.Traits;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.elementwise.AtLeast;
import io.github.ndarrayspark.udfs.internal.elementwise.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Greatest;
import org.apache.spark.sql.catalyst.expressions.HigherOrderFunction;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Least;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Log;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.PreciseTimestampConversion;
import org.apache.spark.sql.catalyst.expressions.Remainder;
import org.apache.spark.sql.catalyst.expressions.Signum;
import org.apache.spark.sql.catalyst.expressions.Sqrt;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.TaggingExpression;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnixMicros;
import org.apache.spark.sql.catalyst.expressions.UnscaledValue;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.optimizer.NormalizeNaNAndZero;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;

/**
 * Turns one of Spark's scalar expressions into nodes. The common ones have loops of their own, and
 * any other is {@link Applied}.
 */
final class Scalars {
  /** Decimals of so many digits are exact as doubles. */
  private static final int EXACT_DIGITS = 15;

  private final Graph graph;
  private final Logarithm logarithm = new Logarithm();

  Scalars(Graph graph) {
    this.graph = graph;
  }

  static boolean fitsLane(DataType type) {
    return Lane.holds(Schemas.toType(type));
  }

  static boolean isFloating(DataType type) {
    return type instanceof DoubleType || type instanceof FloatType;
  }

  /** Whether {@link #lower} takes the expression, given its children. */
  static boolean knows(Expression expression) {
    return fitsLane(expression.dataType())
        && !(expression instanceof CodegenFallback || expression instanceof HigherOrderFunction)
        && Scala.list(expression.children()).stream()
            .allMatch(child -> child instanceof Literal || fitsLane(child.dataType()));
  }

  RowValue literal(Object value, DataType type) {
    if (value == null) {
      return graph.missing(isFloating(type));
    } else if (value instanceof Boolean flag) {
      return graph.constant(flag ? 1L : 0L);
    } else if (value instanceof Decimal decimal) {
      int scale = ((DecimalType) type).scale();
      return graph.constant(decimal.toJavaBigDecimal().scaleByPowerOfTen(scale).longValue());
    }
    Number number = (Number) value;
    return isFloating(type)
        ? graph.constant(number.doubleValue())
        : graph.constant(number.longValue());
  }

  /** Lowers an expression that it {@link #knows}, with the given way to lower its children. */
  RowValue lower(Expression expression, Function<Expression, RowValue> child) {
    if (expression instanceof Literal literal) {
      return literal(literal.value(), literal.dataType());
    }
    List<Expression> children = Scala.list(expression.children());
    List<RowValue> inputs = new ArrayList<>();
    children.forEach(each -> inputs.add(fitsLane(each.dataType()) ? child.apply(each) : null));
    RowValue known = inputs.contains(null) || inputs.isEmpty() ? null : byKind(expression, inputs);
    return known != null ? known : applied(expression, children, inputs);
  }

  /** Null if there is no loop for it. */
  private RowValue byKind(Expression expression, List<RowValue> inputs) {
    RowValue first = inputs.get(0);
    if (expression instanceof BinaryArithmetic arithmetic) {
      return arithmetic(arithmetic, first, inputs.get(1));
    } else if (expression instanceof Cast cast) {
      return cast(first, cast.child().dataType(), cast.dataType());
    } else if (expression instanceof TaggingExpression
        || expression instanceof PreciseTimestampConversion
        || expression instanceof UnscaledValue
        || expression instanceof UnixMicros) {
      return first;
    } else if (expression instanceof Guard guard) {
      boolean isFinite = guard.test() == Guard.Test.FINITE;
      Op test = isFinite ? Conversions.NULL_UNLESS_FINITE : Conversions.NULL_IF_ZERO;
      return graph.strict(test, first.traits.nullable(true), first);
    } else if (expression.dataType() instanceof BooleanType) {
      RowValue test = predicate(expression, first, inputs.get(inputs.size() - 1));
      return test != null ? test : choice(expression, inputs);
    }
    RowValue function = function(expression, first, inputs.get(inputs.size() - 1));
    return function != null ? function : choice(expression, inputs);
  }

  private RowValue arithmetic(BinaryArithmetic expression, RowValue a, RowValue b) {
    DType type = Schemas.toType(expression.dataType());
    boolean fails = expression.evalMode().equals(EvalMode.ANSI());
    if (expression instanceof Divide && type.equals(DType.FLOAT64)) {
      return graph.quotient(a, b, fails);
    } else if (expression instanceof Remainder && type.isInteger()) {
      return graph.quotient(a, b, fails);
    } else if (expression instanceof Add) {
      return numbers(type, Floats.ADD, Longs.ADD, a, b);
    } else if (expression instanceof Subtract) {
      return numbers(type, Floats.SUBTRACT, Longs.SUBTRACT, a, b);
    }
    return expression instanceof Multiply
        ? numbers(type, Floats.MULTIPLY, Longs.MULTIPLY, a, b)
        : null;
  }

  private RowValue numbers(DType type, Floats ofFloats, Longs ofLongs, RowValue a, RowValue b) {
    if (type.isFloating()) {
      return rounded(graph.floats(ofFloats, a, b), type);
    }
    return type.isInteger() ? graph.integers(ofLongs, a, b, Traits.of(type, false).bits()) : null;
  }

  private RowValue predicate(Expression expression, RowValue a, RowValue b) {
    if (expression instanceof AtLeast atLeast) {
      return graph.not(atLeast.isSwapped() ? graph.less(b, a) : graph.less(a, b));
    } else if (expression instanceof LessThan) {
      return graph.less(a, b);
    } else if (expression instanceof GreaterThan) {
      return graph.less(b, a);
    } else if (expression instanceof LessThanOrEqual) {
      return graph.not(graph.less(b, a));
    } else if (expression instanceof GreaterThanOrEqual) {
      return graph.not(graph.less(a, b));
    } else if (expression instanceof EqualTo) {
      return graph.not(graph.different(a, b));
    } else if (expression instanceof Not) {
      return graph.not(a);
    } else if (expression instanceof And) {
      return graph.and(a, b);
    } else if (expression instanceof Or) {
      return graph.not(graph.and(graph.not(a), graph.not(b)));
    } else if (expression instanceof IsNull) {
      return graph.not(graph.isPresent(a));
    }
    return expression instanceof IsNotNull ? graph.isPresent(a) : null;
  }

  private RowValue function(Expression expression, RowValue a, RowValue last) {
    DType type = Schemas.toType(expression.dataType());
    if (type.isInteger() && (expression instanceof UnaryMinus || expression instanceof Abs)) {
      RowValue zero = graph.constant(0L);
      RowValue negated = numbers(type, null, Longs.SUBTRACT, zero, a);
      return expression instanceof Abs ? graph.choose(graph.less(a, zero), negated, a) : negated;
    } else if (!type.isFloating()) {
      return null;
    } else if (expression instanceof UnaryMinus) {
      return graph.floats(Floats.NEGATE, a);
    } else if (expression instanceof Abs) {
      return graph.floats(Floats.ABS, a);
    } else if (expression instanceof Sqrt) {
      return graph.floats(Floats.SQRT, a);
    } else if (expression instanceof Signum && a.isFloating()) {
      return graph.floats(Floats.SIGN, a);
    } else if (expression instanceof NormalizeNaNAndZero) {
      return graph.floats(Floats.NORMALIZE, a);
    } else if (expression instanceof Pow && last.equals(graph.constant(2.0))) {
      return graph.multiply(a, a);
    }
    return expression instanceof Log ? graph.strict(logarithm, a.traits.nullable(true), a) : null;
  }

  private RowValue choice(Expression expression, List<RowValue> inputs) {
    int count = inputs.size();
    if (expression instanceof If || expression instanceof CaseWhen) {
      RowValue result =
          count % 2 == 1 ? inputs.get(count - 1) : graph.missing(inputs.get(1).isFloating());
      for (int branch = count / 2 - 1; branch >= 0; branch--) {
        result = graph.choose(inputs.get(2 * branch), inputs.get(2 * branch + 1), result);
      }
      return result;
    } else if (expression instanceof Least || expression instanceof Greatest) {
      return graph.extreme(inputs, expression instanceof Least);
    }
    return expression instanceof Coalesce
        ? inputs.stream().reduce(graph::coalesce).orElseThrow()
        : null;
  }

  /** The casts that cannot fail, or null for any other. */
  RowValue cast(RowValue value, DataType source, DataType target) {
    DType from = Schemas.toType(source);
    DType to = Schemas.toType(target);
    boolean isWhole = from.isInteger() || from.equals(DType.BOOL);
    if (source.equals(target)) {
      return value;
    } else if (isWhole && to.isInteger()) {
      return Traits.of(from, false).bits() <= Traits.of(to, false).bits() ? value : null;
    } else if (to.equals(DType.FLOAT64) && source instanceof DecimalType decimal) {
      RowValue unit = graph.constant(Math.pow(10, decimal.scale()));
      return decimal.precision() <= EXACT_DIGITS
          ? graph.quotient(graph.toDouble(value), unit, false)
          : null;
    }
    boolean roundsTwice = from.equals(DType.INT64) && to.equals(DType.FLOAT32);
    return to.isFloating() && (isWhole || from.isFloating()) && !roundsTwice
        ? rounded(graph.toDouble(value), to)
        : null;
  }

  private RowValue rounded(RowValue value, DType type) {
    return type.equals(DType.FLOAT32) ? graph.floats(Floats.TO_FLOAT, value) : value;
  }

  private RowValue applied(
      Expression expression, List<Expression> children, List<RowValue> inputs) {
    List<Expression> bound = new ArrayList<>();
    List<DataType> types = new ArrayList<>();
    List<RowValue> operands = new ArrayList<>();
    for (int i = 0; i < children.size(); i++) {
      Expression child = children.get(i);
      if (child.foldable()) {
        bound.add(child);
      } else {
        bound.add(new BoundReference(types.size(), child.dataType(), true));
        types.add(child.dataType());
        operands.add(inputs.get(i));
      }
    }
    Op op = new Applied(expression.withNewChildren(Scala.seq(bound)), types);
    Traits traits = Traits.of(Schemas.toType(expression.dataType()), true);
    return graph.opaque(op, traits, operands);
  }
}
