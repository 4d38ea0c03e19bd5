package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import java.util.List;

/** The element-wise operators under names, which need neither the parser nor analyzer rules. */
public final class OperatorFunctions {
  public static final Family FAMILY =
      new Family(
          "Element-wise operators",
          """
          Operands are arrays of any rank or scalars, broadcast as in NumPy. Each element follows \
          Spark's scalar rules for types, NULL and overflow, and a boolean counts as 0 or 1 in \
          arithmetic. A NULL scalar gives an array of NULLs, and a NULL array gives NULL. Without \
          the prefix, Spark's operators and functions do the same wherever stock Spark would refuse \
          an array; so `a >= 5` is element-wise, but `a >= b` on two arrays compares them whole. \
          Nested operators, and a reduction around them, run as one loop.""",
          List.of(
              binary(Operator.ADD, "Adds: `a + b`.", "array(1, 2), 10", "[11, 12]"),
              binary(Operator.SUBTRACT, "Subtracts: `a - b`.", "10, array(1, 2)", "[9, 8]"),
              binary(
                  Operator.MULTIPLY,
                  "Multiplies: `a * b`.",
                  "array(array(1), array(2)), array(3, 4)",
                  "[[3, 4], [6, 8]]"),
              binary(Operator.DIVIDE, "Divides: `a / b`.", "array(1, 2), 2", "[0.5, 1.0]"),
              binary(Operator.DIV, "Divides to an integer: `a div b`.", "array(7, 8), 2", "[3, 4]"),
              binary(Operator.MOD, "The remainder: `a % b`.", "array(7, -7), 3", "[1, -1]"),
              binary(Operator.PMOD, "The positive remainder.", "array(7, -7), 3", "[1, 2]"),
              unary(Operator.NEGATE, "Negates: `-a`.", "array(1, -2)", "[-1, 2]"),
              comparison(Operator.EQ, "equals", "[false, true, false]"),
              comparison(Operator.NE, "differs from", "[true, false, true]"),
              comparison(Operator.LT, "is less than", "[true, false, false]"),
              comparison(Operator.LE, "is at most", "[true, true, false]"),
              comparison(Operator.GT, "is greater than", "[false, false, true]"),
              comparison(Operator.GE, "is at least", "[false, true, true]"),
              binary(
                  Operator.AND,
                  "Whether both are true: `a AND b`.",
                  "array(true, true), array(true, false)",
                  "[true, false]"),
              binary(
                  Operator.OR,
                  "Whether either is true: `a OR b`.",
                  "array(false, false), array(true, false)",
                  "[true, false]"),
              unary(
                  Operator.NOT, "Inverts a mask: `NOT a`.", "array(true, false)", "[false, true]"),
              unary(Operator.ISNULL, "Marks the NULL elements.", "array(1, NULL)", "[false, true]"),
              define(
                  Operator.IF,
                  "mask, a, b",
                  "Takes `a` where `mask` is true, and `b` elsewhere.",
                  "array(true, false), array(1, 2), 0",
                  "[1, 0]"),
              binary(Operator.POW, "Raises `a` to the power `b`.", "array(2, 3), 2", "[4.0, 9.0]"),
              define(
                  Operator.ROUND,
                  "a [, digits]",
                  "Rounds, ties away from zero. `digits` must be constant unless `a` is floating.",
                  "array(1.25D, -2.5D), 1",
                  "[1.3, -2.5]"),
              unary(Operator.ABS, "The absolute value.", "array(1, -2)", "[1, 2]"),
              unary(Operator.SIGN, "-1, 0 or 1.", "array(3, -2)", "[1.0, -1.0]"),
              unary(Operator.FLOOR, "Rounds down.", "array(1.5D, -1.5D)", "[1, -2]"),
              unary(Operator.CEIL, "Rounds up.", "array(1.5D, -1.5D)", "[2, -1]"),
              unary(Operator.SQRT, "The square root.", "array(4, 9)", "[2.0, 3.0]"),
              unary(Operator.EXP, "Raises e to the power `a`.", "array(0)", "[1.0]"),
              unary(Operator.LN, "The natural logarithm.", "array(1, 0)", "[0.0, null]"),
              unary(Operator.LOG2, "The logarithm to base 2.", "array(1, 4)", "[0.0, 2.0]"),
              unary(Operator.LOG10, "The logarithm to base 10.", "array(1, 100)", "[0.0, 2.0]"),
              unary(Operator.SIN, "The sine.", "array(0)", "[0.0]"),
              unary(Operator.COS, "The cosine.", "array(0)", "[1.0]"),
              unary(Operator.TAN, "The tangent.", "array(0)", "[0.0]")));

  private OperatorFunctions() {}

  private static Definition comparison(Operator operator, String relation, String result) {
    return binary(
        operator,
        "Marks where an element of `a` " + relation + " that of `b`.",
        "array(1, 2, 3), array(3, 2, 1)",
        result);
  }

  private static Definition unary(
      Operator operator, String description, String example, String result) {
    return define(operator, "a", description, example, result);
  }

  private static Definition binary(
      Operator operator, String description, String example, String result) {
    return define(operator, "a, b", description, example, result);
  }

  private static Definition define(
      Operator operator, String parameters, String description, String example, String result) {
    return new Definition(
        operator.sqlName() + "(" + parameters + ")",
        description,
        operator.sqlName() + "(" + example + ")",
        result,
        arguments -> Elementwise.called(operator, arguments));
  }
}
