package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeBlock;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;

/** Arithmetic of two BIGINTs, or two DECIMALs of one type, that fails on overflow in any mode. */
public final class ExactArithmetic extends JavaExpression {
  /** What NDARRAY_ELEMENTWISE can do. A quotient is never exact, and so never computed here. */
  enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE;

    static Operation parse(String name) {
      return Arrays.stream(values())
          .filter(operation -> operation.name().equalsIgnoreCase(name))
          .findAny()
          .orElseThrow(
              () ->
                  new ArrayException(
                      ArrayException.Code.INVALID_ARGUMENT,
                      "Unknown operation '%s'. Use one of %s."
                          .formatted(name, Arrays.toString(values()))));
    }
  }

  private final Operation operation;

  ExactArithmetic(Operation operation, Expression left, Expression right) {
    super(List.of(left, right));
    this.operation = operation;
  }

  @Override
  protected Object parameters() {
    return operation;
  }

  @Override
  public Expression withArguments(List<Expression> operands) {
    return new ExactArithmetic(operation, operands.get(0), operands.get(1));
  }

  @Override
  public String prettyName() {
    return "exact_" + operation.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public DataType dataType() {
    return arguments().get(0).dataType();
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public Object eval(InternalRow row) {
    Object left = arguments().get(0).eval(row);
    Object right = arguments().get(1).eval(row);
    if (left == null || right == null) {
      return null;
    }
    return left instanceof Long whole
        ? (Object) compute(whole, (long) right)
        : compute((Decimal) left, (Decimal) right);
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode result) {
    ExprCode left = arguments().get(0).genCode(context);
    ExprCode right = arguments().get(1).genCode(context);
    String code =
        "%s\n%s\nboolean %s = %s || %s;\n%s %s = %3$s ? %s : %s.compute(%s, %s);"
            .formatted(
                left.code(),
                right.code(),
                result.isNull(),
                left.isNull(),
                right.isNull(),
                CodeGenerator.javaType(dataType()),
                result.value(),
                CodeGenerator.defaultValue(dataType(), true),
                context.addReferenceObj("arithmetic", this, getClass().getName()),
                left.value(),
                right.value());
    return new ExprCode(
        new CodeBlock(Scala.seq(List.of(code)), Scala.seq(List.of())),
        result.isNull(),
        result.value());
  }

  /** For generated code. */
  public long compute(long left, long right) {
    try {
      return operation == Operation.MULTIPLY
          ? Math.multiplyExact(left, right)
          : operation == Operation.ADD
              ? Math.addExact(left, right)
              : Math.subtractExact(left, right);
    } catch (ArithmeticException e) {
      throw overflow(exact(BigDecimal.valueOf(left), BigDecimal.valueOf(right)));
    }
  }

  /** For generated code. */
  public Decimal compute(Decimal left, Decimal right) {
    DecimalType type = (DecimalType) dataType();
    BigDecimal value = exact(left.toJavaBigDecimal(), right.toJavaBigDecimal());
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled.precision() > type.precision()) {
      throw overflow(value);
    }
    return Decimal.apply(scaled, type.precision(), type.scale());
  }

  private BigDecimal exact(BigDecimal left, BigDecimal right) {
    return operation == Operation.MULTIPLY
        ? left.multiply(right)
        : operation == Operation.ADD ? left.add(right) : left.subtract(right);
  }

  private ArrayException overflow(BigDecimal value) {
    return new ArrayException(
        ArrayException.Code.ARITHMETIC_OVERFLOW,
        "%s overflows: %s does not fit %s. Join the arrays and cast the values to DOUBLE instead."
            .formatted(operation, value.toPlainString(), Schemas.toType(dataType())));
  }
}
