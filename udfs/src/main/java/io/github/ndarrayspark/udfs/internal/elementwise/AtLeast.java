package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * {@code x >= y} for floats in Spark's order, where NaN is the greatest and the zeros are equal.
 * Spark's own code finds which of less, equal and greater holds, a branch too many in a loop.
 */
public final class AtLeast extends JavaExpression {
  /** Whether the operands are (y, x): the first is still evaluated first, as in Spark. */
  private final boolean swapped;

  private AtLeast(boolean swapped, List<Expression> operands) {
    super(operands);
    this.swapped = swapped;
  }

  public boolean isSwapped() {
    return swapped;
  }

  /** The same comparison in these terms if it orders floats, otherwise itself. */
  static Expression substitute(Expression formula) {
    if (!(formula instanceof BinaryComparison comparison)
        || Kind.of(comparison.left().dataType()).lane() != Kind.Lane.DOUBLE) {
      return formula;
    }
    List<Expression> operands = List.of(comparison.left(), comparison.right());
    if (formula instanceof GreaterThanOrEqual || formula instanceof LessThanOrEqual) {
      return new AtLeast(formula instanceof LessThanOrEqual, operands);
    }
    if (formula instanceof GreaterThan || formula instanceof LessThan) {
      return new Not(new AtLeast(formula instanceof GreaterThan, operands));
    }
    return formula;
  }

  @Override
  public Object eval(InternalRow row) {
    if (arguments().get(0).eval(row) instanceof Number left
        && arguments().get(1).eval(row) instanceof Number right) {
      double x = (swapped ? right : left).doubleValue();
      return x >= (swapped ? left : right).doubleValue() || Double.isNaN(x);
    }
    return null;
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    ExprCode left = arguments().get(0).genCode(context);
    ExprCode right = arguments().get(1).genCode(context);
    Object x = (swapped ? right : left).value();
    Object y = (swapped ? left : right).value();
    return Code.result(
        out,
        left.code().toString(),
        "boolean " + out.isNull() + " = true;",
        "boolean " + out.value() + " = false;",
        "if (!" + left.isNull() + ") {",
        right.code().toString(),
        out.isNull() + " = " + right.isNull() + ";",
        "%s = %s >= %s || %s != %s;".formatted(out.value(), x, y, x, x),
        "}");
  }

  @Override
  public DataType dataType() {
    return DataTypes.BooleanType;
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public boolean foldable() {
    return arguments().stream().allMatch(Expression::foldable);
  }

  @Override
  protected Object parameters() {
    return swapped;
  }

  @Override
  public AtLeast withArguments(List<Expression> newArguments) {
    return new AtLeast(swapped, newArguments);
  }
}
