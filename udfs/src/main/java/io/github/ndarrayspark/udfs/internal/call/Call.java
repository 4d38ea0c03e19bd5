package io.github.ndarrayspark.udfs.internal.call;

import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/**
 * The Catalyst expression of a scalar function: a {@link Kernel} applied to arguments. Whoever
 * builds one has checked the arguments' types, so it is resolved as soon as they are.
 */
public final class Call extends JavaExpression {
  private final String name;
  private final DataType type;
  private final Kernel kernel;
  private transient volatile Invocation invocation;

  public Call(String name, DataType type, Kernel kernel, List<Expression> arguments) {
    super(arguments);
    this.name = name;
    this.type = type;
    this.kernel = kernel;
  }

  public Kernel kernel() {
    return kernel;
  }

  private Invocation invocation() {
    Invocation result = invocation;
    if (result == null) {
      result = new Invocation(this, new Position(origin()));
      invocation = result;
    }
    return result;
  }

  @Override
  public Object eval(InternalRow row) {
    // A new frame each time, because threads may share an interpreted expression.
    Frame frame = invocation().newFrame();
    for (int i = 0; i < frame.count(); i++) {
      frame.setBoxed(i, arguments().get(i).eval(row));
    }
    invocation().run(frame);
    return frame.boxedResult();
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    return CallCode.generate(this, invocation(), context, out);
  }

  @Override
  public DataType dataType() {
    return type;
  }

  @Override
  public boolean nullable() {
    return kernel.nullable();
  }

  @Override
  public boolean foldable() {
    return arguments().stream().allMatch(Expression::foldable);
  }

  @Override
  public String prettyName() {
    return name;
  }

  @Override
  public String sql() {
    return kernel.sql(name, arguments().stream().map(Expression::sql).toList());
  }

  @Override
  public String toString() {
    return kernel.sql(name, arguments().stream().map(Expression::toString).toList());
  }

  @Override
  protected Object parameters() {
    return List.of(type, kernel);
  }

  @Override
  public Call withArguments(List<Expression> newArguments) {
    return new Call(name, type, kernel, newArguments);
  }
}
