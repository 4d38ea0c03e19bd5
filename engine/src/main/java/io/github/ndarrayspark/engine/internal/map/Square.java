package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Pow;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** A DOUBLE times itself, which is exactly what {@code pow(x, 2)} gives, without the call. */
final class Square extends JavaExpression {
  private Square(Expression value) {
    super(List.of(value));
  }

  /** Replaces each such power in an expression. */
  static Expression within(Expression expression) {
    Expression rewritten = expression.mapChildren(Square::within);
    return rewritten instanceof Pow power
            && power.right().equals(new Literal(2.0, DataTypes.DoubleType))
        ? new Square(power.left())
        : rewritten;
  }

  @Override
  protected Object parameters() {
    return List.of();
  }

  @Override
  public Expression withArguments(List<Expression> value) {
    return new Square(value.get(0));
  }

  @Override
  public DataType dataType() {
    return DataTypes.DoubleType;
  }

  @Override
  public boolean nullable() {
    return arguments().get(0).nullable();
  }

  @Override
  public Object eval(InternalRow row) {
    return arguments().get(0).eval(row) instanceof Double value ? (Object) (value * value) : null;
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode result) {
    ExprCode value = arguments().get(0).genCode(context);
    return new ExprCode(
        value.code(),
        value.isNull(),
        JavaCode.expression("((%1$s) * (%1$s))".formatted(value.value()), dataType()));
  }
}
