package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.FalseLiteral$;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** A BIGINT that is not NULL, plus one, with no check for overflow. */
final class Increment extends JavaExpression {
  Increment(Expression count) {
    super(List.of(count));
  }

  @Override
  protected Object parameters() {
    return List.of();
  }

  @Override
  public Expression withArguments(List<Expression> count) {
    return new Increment(count.get(0));
  }

  @Override
  public DataType dataType() {
    return DataTypes.LongType;
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public Object eval(InternalRow row) {
    return (long) arguments().get(0).eval(row) + 1;
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode result) {
    ExprCode count = arguments().get(0).genCode(context);
    return new ExprCode(
        count.code(),
        FalseLiteral$.MODULE$,
        JavaCode.expression("(" + count.value() + " + 1L)", dataType()));
  }
}
