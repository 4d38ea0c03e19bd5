package io.github.ndarrayspark.udfs.internal.fold;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.call.Position;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.elementwise.Broadcast;
import io.github.ndarrayspark.udfs.internal.elementwise.Chain;
import io.github.ndarrayspark.udfs.internal.elementwise.Code;
import io.github.ndarrayspark.udfs.internal.elementwise.ElementLoop;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple2;

/**
 * Runs a {@link Fold} over the elements of its inputs, in the same loop as the element-wise
 * operators that make them up. A NULL array counts as one without elements.
 */
public final class Reduction extends JavaExpression {
  /** How the inputs reach the fold. */
  public enum Feed {
    /** One after another, whether arrays or scalars. */
    JOINED,
    /** Two of one shape, side by side, as doubles. */
    PAIRED,
    /** As {@link #PAIRED}, but different shapes give NULL instead of an error. */
    PAIRED_OR_NULL
  }

  /**
   * The part that does not change with the children.
   *
   * @param inputs how many children are data; the others are options that chose the fold
   * @param running whether the result is an array of the fold's value after each element
   */
  private record Plan(Reducer reducer, Feed feed, int inputs, boolean running)
      implements Serializable {}

  private final String name;
  private final Plan plan;
  private final Position position = new Position(origin());
  private transient volatile List<Chain> chains;

  private Reduction(String name, Plan plan, List<Expression> arguments) {
    super(arguments);
    this.name = name;
    this.plan = plan;
  }

  /**
   * Reduces all elements of all arguments, of any rank, to one value.
   *
   * @param input the type to which elements are cast first, or null to take them as they are
   */
  public static Reduction of(
      Arguments arguments, Class<? extends Fold> fold, DataType input, DataType result) {
    Reducer reducer = new Reducer(fold, input, result, arguments.dialect());
    Plan plan = new Plan(reducer, Feed.JOINED, arguments.count(), false);
    return new Reduction(arguments.name(), plan, arguments.all());
  }

  /** Reduces two numeric arguments of one shape, of which one may be a scalar, to a DOUBLE. */
  public static Reduction ofPairs(Arguments arguments, Class<? extends Fold> fold) {
    return of(arguments, fold, DataTypes.DoubleType, DataTypes.DoubleType).fed(Feed.PAIRED, 2);
  }

  /** The same reduction, fed with only the first {@code inputs} arguments. */
  public Reduction fed(Feed feed, int inputs) {
    return new Reduction(name, new Plan(plan.reducer, feed, inputs, plan.running), arguments());
  }

  /** The same reduction of one vector or pair, giving its value after every element. */
  public Reduction running() {
    return new Reduction(name, new Plan(plan.reducer, plan.feed, plan.inputs, true), arguments());
  }

  public Class<? extends Fold> fold() {
    return plan.reducer.fold();
  }

  public boolean isRunning() {
    return plan.running;
  }

  /** What the fold is given for an element. */
  public Expression converted(Expression element) {
    return plan.reducer.convert(element);
  }

  /** The inputs of each loop. */
  public List<List<Expression>> loops() {
    List<Expression> inputs = arguments().subList(0, plan.inputs);
    return plan.feed == Feed.JOINED ? inputs.stream().map(List::of).toList() : List.of(inputs);
  }

  private Broadcast.Caller caller() {
    return new Broadcast.Caller(name, position, plan.feed == Feed.PAIRED_OR_NULL);
  }

  @Override
  public Object eval(InternalRow row) {
    Reducer reducer = plan.reducer;
    if (chains == null) {
      chains =
          loops().stream()
              .map(inputs -> Chain.interpreted(caller(), inputs, reducer::convert))
              .toList();
    }
    Fold fold = reducer.create();
    Object steps = null;
    for (Chain chain : chains) {
      steps =
          chain.map(
              row,
              elements -> {
                Reducer.add(fold, elements);
                return plan.running ? reducer.read(fold) : null;
              });
    }
    return plan.running ? steps : reducer.read(fold);
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    List<ElementLoop> loops =
        loops().stream()
            .map(inputs -> new ElementLoop(context, caller(), inputs, plan.reducer::convert))
            .toList();
    return Code.result(
        out,
        loops.size() == 1
            ? loops.get(0).inMethod(plan, out, dataType(), result -> code(context, loops, result))
            : code(context, loops, out));
  }

  private String code(CodegenContext context, List<ElementLoop> loops, ExprCode out) {
    Reducer reducer = plan.reducer;
    String fold = context.freshName("fold");
    if (plan.running) {
      ExprCode step = Code.variable(context, "step", reducer.result());
      Function<List<ExprCode>, ExprCode> body =
          elements ->
              Code.result(step, Reducer.addCode(fold, elements), reducer.readCode(fold, step));
      return Code.lines(reducer.createCode(fold), loops.get(0).map(out, reducer.result(), body));
    }
    List<String> feeds =
        loops.stream()
            .map(loop -> loop.forEach(elements -> Reducer.addCode(fold, elements)))
            .toList();
    String feed =
        feeds.size() == 1
            ? feeds.get(0)
            : context.splitExpressionsWithCurrentInputs(
                Scala.seq(feeds),
                "feed",
                Scala.seq(List.of(new Tuple2<>(reducer.fold().getCanonicalName(), fold))),
                "void",
                body -> body,
                context.splitExpressionsWithCurrentInputs$default$6());
    return Code.lines(reducer.createCode(fold), feed, reducer.readCode(fold, out));
  }

  @Override
  public DataType dataType() {
    return ArrayLayout.of(plan.reducer.result(), plan.running ? 1 : 0).type();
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
    return name;
  }

  @Override
  protected Object parameters() {
    return plan;
  }

  @Override
  public Reduction withArguments(List<Expression> newArguments) {
    return new Reduction(name, plan, newArguments);
  }
}
