package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * A call that waits for the analyzer to resolve the function it applies. It is never resolved
 * itself: {@link ResolveRowFunctions} replaces it once its children are.
 */
final class Pending extends JavaExpression {
  private final String name;
  private final Function<List<Expression>, Expression> finisher;

  Pending(String name, List<Expression> children, Function<List<Expression>, Expression> finisher) {
    super(children);
    this.name = name;
    this.finisher = finisher;
  }

  Expression finish() {
    return finisher.apply(arguments());
  }

  @Override
  public TypeCheckResult checkInputDataTypes() {
    return new TypeCheckResult.TypeCheckFailure(name + " cannot be used in this place");
  }

  @Override
  public Object eval(InternalRow row) {
    throw new IllegalStateException(name + " was not resolved");
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    throw new IllegalStateException(name + " was not resolved");
  }

  @Override
  public DataType dataType() {
    return DataTypes.NullType;
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public String prettyName() {
    return name;
  }

  @Override
  protected Object parameters() {
    return finisher;
  }

  @Override
  public Pending withArguments(List<Expression> newArguments) {
    return new Pending(name, newArguments, finisher);
  }
}
