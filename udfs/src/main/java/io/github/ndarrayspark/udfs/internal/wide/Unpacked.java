package io.github.ndarrayspark.udfs.internal.wide;

import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.elementwise.Code;
import io.github.ndarrayspark.udfs.internal.elementwise.OperandValues;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/**
 * A column, unchanged. A vector of numbers is also copied to a primitive array, which Spark does
 * once a row for all the loops that read it.
 *
 * <p>It generates code, and is a {@link CodegenFallback} only because Spark keeps an operator that
 * holds one out of whole-stage code.
 */
public final class Unpacked extends JavaExpression implements CodegenFallback {
  Unpacked(Expression column) {
    super(List.of(column));
  }

  private Expression column() {
    return arguments().get(0);
  }

  @Override
  public Object eval(InternalRow row) {
    return column().eval(row);
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    ExprCode column = column().genCode(context);
    ArrayLayout layout = ArrayLayout.of(dataType());
    String value = column.value().toString();
    if (layout.rank() == 1 && OperandValues.KINDS.contains(layout.kind())) {
      value =
          "%s.unpack(%s, %s)"
              .formatted(
                  OperandValues.declare(context, layout.kind()),
                  value,
                  context.addReferenceObj("layout", layout, ArrayLayout.class.getName()));
    }
    return Code.result(
        out,
        column.code().toString(),
        Code.declare(out, dataType(), column.isNull().toString(), value));
  }

  @Override
  public DataType dataType() {
    return column().dataType();
  }

  @Override
  public boolean nullable() {
    return column().nullable();
  }

  @Override
  public String prettyName() {
    return "unpacked";
  }

  @Override
  protected Object parameters() {
    return List.of();
  }

  @Override
  public Unpacked withArguments(List<Expression> newArguments) {
    return new Unpacked(newArguments.get(0));
  }
}
