package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.call.Position;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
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
  private record Step(Expression formula, DataType type) implements Serializable {}

  /** How a node prints, given its operands' text. */
  interface Spelling extends Serializable {
    String print(List<String> operands);
  }

  record Named(String name) implements Spelling {
    @Override
    public String print(List<String> operands) {
      return name + "(" + String.join(", ", operands) + ")";
    }
  }

  private final Step step;
  private final String name;
  private final Spelling spelling;
  private final Position position = new Position(origin());
  private transient volatile Chain chain;

  private Elementwise(Step step, String name, Spelling spelling, List<Expression> operands) {
    super(operands);
    this.step = step;
    this.name = name;
    this.spelling = spelling;
  }

  /** Builds the operator as users write it, {@code a + b}, from resolved operands. */
  public static Expression of(Operator operator, List<Expression> operands, Dialect dialect) {
    return build(operator, new Arguments(operator.function(), operands, dialect), operator);
  }

  /** Builds the operator called by a name, as {@code nd_add(a, b)}. */
  public static Expression called(Operator operator, Arguments arguments) {
    return build(operator, arguments, new Named(arguments.name()));
  }

  /** Builds a function from its formula, which takes one element of each argument. */
  public static Expression called(Function<List<Expression>, Expression> formula, Arguments call) {
    return lifted(call, formula.apply(Formulas.elements(call)), new Named(call.name()));
  }

  private static Expression build(Operator operator, Arguments arguments, Spelling spelling) {
    if (rank(Masks.ofLadders(arguments)) == 0) {
      arguments.array(0);
    }
    return lifted(arguments, Formulas.of(operator, arguments), spelling);
  }

  /** Takes a resolved formula over {@link Formulas#elements}. */
  static Expression lifted(Arguments arguments, Expression scalar, Spelling spelling) {
    Expression formula = Formulas.finish(scalar, arguments.dialect());
    Step step = new Step(formula, ArrayLayout.of(formula.dataType(), rank(arguments)).type());
    return new Elementwise(step, arguments.name(), spelling, arguments.all());
  }

  private static int rank(Arguments arguments) {
    return IntStream.range(0, arguments.count())
        .map(i -> arguments.layout(i).rank())
        .max()
        .orElse(0);
  }

  /** One element of the result, in which reference i is an element of argument i. */
  public Expression formula() {
    return step.formula;
  }

  private Broadcast.Caller caller() {
    return new Broadcast.Caller(name, position, false);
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
    return Code.result(
        out,
        loop.inMethod(
            Elementwise.class,
            out,
            step.type,
            result -> loop.map(result, step.formula.dataType(), elements -> elements.get(0))));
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
    return spelling instanceof Operator operator ? operator.sqlName() : name;
  }

  @Override
  public String sql() {
    return spelling.print(arguments().stream().map(Expression::sql).toList());
  }

  @Override
  public String toString() {
    return spelling.print(arguments().stream().map(Expression::toString).toList());
  }

  @Override
  protected Object parameters() {
    return step;
  }

  @Override
  public Elementwise withArguments(List<Expression> newArguments) {
    return new Elementwise(step, name, spelling, newArguments);
  }
}
