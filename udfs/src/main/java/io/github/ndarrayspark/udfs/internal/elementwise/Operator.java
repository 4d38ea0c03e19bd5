package io.github.ndarrayspark.udfs.internal.elementwise;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Ceil;
import org.apache.spark.sql.catalyst.expressions.Cos;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Exp;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Floor;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.IntegralDivide;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Log;
import org.apache.spark.sql.catalyst.expressions.Log10;
import org.apache.spark.sql.catalyst.expressions.Log2;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Pmod;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.Remainder;
import org.apache.spark.sql.catalyst.expressions.Round;
import org.apache.spark.sql.catalyst.expressions.Signum;
import org.apache.spark.sql.catalyst.expressions.Sin;
import org.apache.spark.sql.catalyst.expressions.Sqrt;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.Tan;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnaryPositive;

/** The element-wise operators. Each applies one of Spark's scalar functions to every element. */
public enum Operator implements Elementwise.Spelling {
  ADD("+", Add.class, Operands.NUMBERS),
  SUBTRACT("-", Subtract.class, Operands.NUMBERS),
  MULTIPLY("*", Multiply.class, Operands.NUMBERS),
  DIVIDE("/", Divide.class, Operands.QUOTIENT),
  DIV("div", IntegralDivide.class, Operands.QUOTIENT),
  MOD("%", Remainder.class, Operands.QUOTIENT),
  PMOD("pmod", Pmod.class, Operands.QUOTIENT),
  NEGATE("negative", UnaryMinus.class, Operands.NUMBERS),
  POSITIVE("positive", UnaryPositive.class, Operands.NUMBERS),
  EQ("=", EqualTo.class, Operands.ORDERED),
  /** Spark has no class for it, and parses {@code !=} as NOT over EQ. */
  NE("!=", null, Operands.ORDERED),
  LT("<", LessThan.class, Operands.ORDERED),
  LE("<=", LessThanOrEqual.class, Operands.ORDERED),
  GT(">", GreaterThan.class, Operands.ORDERED),
  GE(">=", GreaterThanOrEqual.class, Operands.ORDERED),
  AND("and", And.class, Operands.FLAGS),
  OR("or", Or.class, Operands.FLAGS),
  NOT("not", Not.class, Operands.FLAGS),
  POW("pow", Pow.class, Operands.NUMBERS),
  ROUND("round", Round.class, Operands.NUMBERS),
  ABS("abs", Abs.class, Operands.NUMBERS),
  SIGN("sign", Signum.class, Operands.NUMBERS),
  FLOOR("floor", Floor.class, Operands.NUMBERS),
  CEIL("ceil", Ceil.class, Operands.NUMBERS),
  SQRT("sqrt", Sqrt.class, Operands.NUMBERS),
  EXP("exp", Exp.class, Operands.NUMBERS),
  LN("ln", Log.class, Operands.NUMBERS),
  LOG2("log2", Log2.class, Operands.NUMBERS),
  LOG10("log10", Log10.class, Operands.NUMBERS),
  SIN("sin", Sin.class, Operands.NUMBERS),
  COS("cos", Cos.class, Operands.NUMBERS),
  TAN("tan", Tan.class, Operands.NUMBERS),
  /** Only by name: {@code a IS NULL} asks about the whole array. */
  ISNULL("isnull", null, Operands.ANY),
  /** Only by name: {@code if} with array branches is Spark's own. */
  IF("if", null, Operands.ANY);

  /** What an operator accepts as elements. */
  enum Operands {
    NUMBERS,
    /** Numbers, of which the second divides. */
    QUOTIENT,
    ORDERED,
    FLAGS,
    ANY
  }

  private final String function;
  private final Class<? extends Expression> scalar;
  private final Operands operands;

  Operator(String function, Class<? extends Expression> scalar, Operands operands) {
    this.function = function;
    this.scalar = scalar;
    this.operands = operands;
  }

  /** The operator that does to elements what one of Spark's expressions does to scalars. */
  public static Optional<Operator> of(Expression scalar) {
    return Arrays.stream(values()).filter(each -> each.scalar == scalar.getClass()).findFirst();
  }

  /** The name of Spark's scalar function. */
  String function() {
    return function;
  }

  Operands operands() {
    return operands;
  }

  /** The name under which the operator can be called in any dialect, without the analyzer rules. */
  public String sqlName() {
    return "nd_" + name().toLowerCase(Locale.ROOT);
  }

  /** How users write the operator on arrays, when no named function is needed. */
  @Override
  public String print(List<String> arguments) {
    if (this == NEGATE || this == NOT) {
      return "(" + (this == NOT ? "NOT " : "- ") + arguments.get(0) + ")";
    }
    boolean infix =
        !Character.isLetter(function.charAt(0)) || this == AND || this == OR || this == DIV;
    return infix
        ? "(" + String.join(" " + function.toUpperCase(Locale.ROOT) + " ", arguments) + ")"
        : function + "(" + String.join(", ", arguments) + ")";
  }
}
