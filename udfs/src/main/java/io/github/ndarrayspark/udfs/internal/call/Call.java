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
  private final Position position = new Position(origin());
  private transient volatile Prepared prepared;

  private record Prepared(Call call, Invocation invocation) {}

  public Call(String name, DataType type, Kernel kernel, List<Expression> arguments) {
    super(arguments);
    this.name = name;
    this.type = type;
    this.kernel = kernel;
  }

  public Kernel kernel() {
    return kernel;
  }

  /** The call that actually runs; see {@link Kernel#fuse}. */
  public Call fused() {
    return kernel.fuse(this);
  }

  private Prepared prepared() {
    Prepared result = prepared;
    if (result == null) {
      Call call = fused();
      result = new Prepared(call, new Invocation(call, position));
      prepared = result;
    }
    return result;
  }

  @Override
  public Object eval(InternalRow row) {
    Prepared ready = prepared();
    // A new frame each time, because threads may share an interpreted expression.
    Frame frame = ready.invocation.newFrame();
    for (int i = 0; i < frame.count(); i++) {
      frame.setBoxed(i, ready.call.arguments().get(i).eval(row));
    }
    ready.invocation.run(frame);
    return frame.boxedResult();
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    Prepared ready = prepared();
    return CallCode.generate(ready.call, ready.invocation, context, out);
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
