package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;

/** A number if it passes a test, otherwise NULL. This is how dialects enter a formula. */
public final class Guard extends JavaExpression {
  /** What a number must be. */
  public enum Test {
    FINITE,
    NOT_ZERO
  }

  private final Test test;

  private Guard(Test test, Expression number) {
    super(List.of(number));
    this.test = test;
  }

  public Test test() {
    return test;
  }

  /** A divisor that gives NULL where it would raise an error. */
  public static Expression notZero(Expression divisor) {
    return new Guard(Test.NOT_ZERO, divisor);
  }

  /** Turns NaN and the infinities into NULL if the dialect counts them so. */
  public static Expression normalize(Expression element, Dialect dialect) {
    return dialect.finiteOnly() && Kind.of(element.dataType()).lane() == Kind.Lane.DOUBLE
        ? new Guard(Test.FINITE, element)
        : element;
  }

  @Override
  public Object eval(InternalRow row) {
    Object value = arguments().get(0).eval(row);
    if (value instanceof Decimal decimal) {
      return decimal.isZero() ? null : value;
    }
    if (value instanceof Number number) {
      double x = number.doubleValue();
      return (test == Test.FINITE ? Double.isFinite(x) : x != 0) ? value : null;
    }
    return null;
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    ExprCode in = arguments().get(0).genCode(context);
    String fails;
    if (test == Test.FINITE) {
      fails = "!java.lang.Double.isFinite(" + in.value() + ")";
    } else {
      fails = in.value() + (dataType() instanceof DecimalType ? ".isZero()" : " == 0");
    }
    return Code.result(
        out,
        in.code().toString(),
        Code.declare(out, dataType(), in.isNull() + " || " + fails, in.value().toString()));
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
  public boolean foldable() {
    return arguments().get(0).foldable();
  }

  /** A column is named after what the user wrote. */
  @Override
  public String sql() {
    return arguments().get(0).sql();
  }

  @Override
  protected Object parameters() {
    return test;
  }

  @Override
  public Guard withArguments(List<Expression> newArguments) {
    return new Guard(test, newArguments.get(0));
  }
}
