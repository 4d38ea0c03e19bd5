package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.call.Position;
import io.github.ndarrayspark.udfs.internal.cell.Layout;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/**
 * An operator applied to the elements of arrays and scalars, with NumPy's broadcasting.
 *
 * <p>The plan holds one node per operator, so that Spark can match and share them. Nested nodes
 * become one {@link Chain} only when they run.
 */
public final class Elementwise extends JavaExpression {
  /**
   * The part that does not change with the children.
   *
   * @param formula one element of the result, in which reference i is an element of child i
   */
  private record Step(Operator operator, Expression formula, DataType type)
      implements Serializable {}

  private final Step step;
  private final boolean named;
  private final Position position = new Position(origin());
  private transient volatile Chain chain;

  private Elementwise(Step step, boolean named, List<Expression> operands) {
    super(operands);
    this.step = step;
    this.named = named;
  }

  /** Builds the operator as users write it, {@code a + b}, from resolved operands. */
  public static Expression of(Operator operator, List<Expression> operands, Dialect dialect) {
    return build(operator, new Arguments(operator.function(), operands, dialect), false);
  }

  /** Builds the operator called by its name, {@code nd_add(a, b)}. */
  static Expression named(Operator operator, Arguments arguments) {
    return build(operator, arguments, true);
  }

  private static Expression build(Operator operator, Arguments arguments, boolean named) {
    int rank =
        IntStream.range(0, arguments.count()).map(i -> arguments.layout(i).rank()).max().orElse(0);
    if (rank == 0) {
      rank = arguments.array(0).rank();
    }
    Expression formula = Formulas.of(operator, arguments);
    Step step = new Step(operator, formula, Layout.of(formula.dataType(), rank).type());
    return new Elementwise(step, named, arguments.all());
  }

  /** One element of the result, in which reference i is an element of argument i. */
  public Expression formula() {
    return step.formula;
  }

  private Broadcast.Caller caller() {
    return new Broadcast.Caller(named ? prettyName() : step.operator.function(), position, false);
  }

  @Override
  public Object eval(InternalRow row) {
    if (chain == null) {
      chain = Chain.interpreted(caller(), List.of(this), UnaryOperator.identity());
    }
    return chain.map(row, elements -> elements[0]);
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    ElementLoop loop = new ElementLoop(context, caller(), List.of(this), UnaryOperator.identity());
    return Code.result(out, loop.map(out, step.formula.dataType(), elements -> elements.get(0)));
  }

  @Override
  public DataType dataType() {
    return step.type;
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
  public String prettyName() {
    return step.operator.sqlName();
  }

  @Override
  public String sql() {
    return print(arguments().stream().map(Expression::sql).toList());
  }

  @Override
  public String toString() {
    return print(arguments().stream().map(Expression::toString).toList());
  }

  private String print(List<String> operands) {
    return named
        ? prettyName() + "(" + String.join(", ", operands) + ")"
        : step.operator.sql(operands);
  }

  @Override
  protected Object parameters() {
    return step;
  }

  @Override
  public Elementwise withArguments(List<Expression> newArguments) {
    return new Elementwise(step, named, newArguments);
  }
}
