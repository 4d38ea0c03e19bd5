package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.engine.internal.sorted.factor.Compute;
import io.github.ndarrayspark.engine.internal.sorted.window.Aggregated;
import io.github.ndarrayspark.engine.internal.sorted.window.Numbering;
import io.github.ndarrayspark.engine.internal.sorted.window.RowFrame;
import io.github.ndarrayspark.engine.internal.sorted.window.Shift;
import io.github.ndarrayspark.engine.internal.sorted.window.Slide;
import io.github.ndarrayspark.engine.internal.sorted.window.Totals;
import io.github.ndarrayspark.engine.internal.sorted.window.WindowFunction;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.DenseRank;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.FrameLessOffsetWindowFunction;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Rank;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;

/**
 * Plans Spark's window expressions over one partitioning and order. Each becomes an expression over
 * the results of some {@link WindowFunction}s, which are computed once however many use them.
 */
final class WindowSteps {
  private final Pipeline input;
  private final Operands operands;
  private final Map<WindowFunction, Attribute> results = new LinkedHashMap<>();

  private WindowSteps(Pipeline input) {
    this.input = input;
    this.operands = new Operands(input);
  }

  /** Whether a window expression, named or not, can run on rows in the window's order. */
  static boolean knows(Pipeline input, NamedExpression expression) {
    WindowSteps trial = new WindowSteps(input);
    return trial.translate(expression) != null && trial.operands.isPossible();
  }

  /**
   * Adds the values of expressions that it {@link #knows} to rows that are in the window's order.
   */
  static Pipeline plan(Pipeline input, Window window, List<NamedExpression> expressions) {
    return expressions.isEmpty() ? input : new WindowSteps(input).plan(window, expressions);
  }

  private Pipeline plan(Window window, List<NamedExpression> expressions) {
    List<Attribute> columns = new ArrayList<>();
    List<Integer> kept = operands.addAll(input.output());
    List<Integer> partition = operands.addAll(Scala.list(window.partitionSpec()));
    List<Integer> order =
        operands.addAll(Scala.list(window.orderSpec()).stream().map(SortOrder::child).toList());
    List<Expression> values = expressions.stream().map(this::translate).toList();
    for (int column = 0; column < operands.count(); column++) {
      int at = kept.indexOf(column);
      columns.add(at < 0 ? fresh(DataTypes.NullType) : input.output().get(at));
    }
    Pipeline pipeline = input.then(operands.step(), columns, true);
    List<Aggregated> whole = new ArrayList<>();
    List<WindowFunction> sliding = new ArrayList<>();
    for (WindowFunction function : results.keySet()) {
      if (function.frame().isWhole()) {
        whole.add((Aggregated) function);
      } else {
        sliding.add(function);
      }
    }
    if (!whole.isEmpty()) {
      pipeline = append(pipeline, new Totals(partition, whole), whole);
    }
    if (!sliding.isEmpty()) {
      boolean hasDistances =
          sliding.stream().map(WindowFunction::frame).anyMatch(WindowFrames::hasDistances);
      pipeline = append(pipeline, new Slide(partition, order, hasDistances, sliding), sliding);
    }
    List<Expression> bound =
        Stream.concat(input.output().stream(), values.stream()).map(pipeline::bind).toList();
    List<Attribute> output =
        Stream.concat(
                input.output().stream(), expressions.stream().map(NamedExpression::toAttribute))
            .toList();
    return pipeline.then(new Compute(bound, pipeline.output().size()), output, true);
  }

  private Pipeline append(Pipeline pipeline, Step step, List<? extends WindowFunction> added) {
    return pipeline.then(
        step,
        Stream.concat(pipeline.output().stream(), added.stream().map(results::get)).toList(),
        true);
  }

  /** The value in terms of results and of the input, or null. */
  private Expression translate(NamedExpression named) {
    return replace(Pipeline.unnamed((Expression) named));
  }

  private Expression replace(Expression node) {
    if (node instanceof WindowExpression call) {
      return translate(call.windowFunction(), call.windowSpec());
    }
    // Spark's optimizer puts arithmetic around windows over decimals.
    List<Expression> children = new ArrayList<>();
    Scala.list(node.children()).forEach(child -> children.add(replace(child)));
    return children.contains(null) ? null : node.withNewChildren(Scala.seq(children));
  }

  private Expression translate(Expression function, WindowSpecDefinition spec) {
    if (function instanceof FrameLessOffsetWindowFunction shift) {
      return shift(shift);
    } else if (function instanceof RowNumber) {
      return result(Numbering.ROW_NUMBER, DataTypes.IntegerType);
    } else if (function instanceof Rank) {
      return result(Numbering.RANK, DataTypes.IntegerType);
    } else if (function instanceof DenseRank) {
      return result(Numbering.DENSE_RANK, DataTypes.IntegerType);
    }
    RowFrame frame = WindowFrames.of(spec);
    if (frame == null
        || !(function instanceof AggregateExpression call)
        || call.isDistinct()
        || call.filter().isDefined()) {
      return null;
    }
    StatisticCalls.Maker maker =
        (statistic, inputs, type, alpha) ->
            result(
                new Aggregated(
                    statistic, operands.addAll(inputs), Schemas.toType(type), frame, alpha),
                type);
    return new StatisticCalls(maker, frame.isRunning()).of(call.aggregateFunction());
  }

  private Expression shift(FrameLessOffsetWindowFunction shift) {
    Expression value = shift.input();
    Expression otherwise = Scala.list(((Expression) shift).children()).get(2);
    if (shift.ignoreNulls()
        || !SparkBatches.holds(value.dataType())
        || !Pipeline.isPlain(otherwise)
        || !(shift.offset().eval(null) instanceof Integer offset)) {
      return null;
    }
    Expression shifted = result(new Shift(operands.add(value), offset), value.dataType());
    if (otherwise instanceof Literal literal && literal.value() == null) {
      return shifted;
    }
    Shift exists = new Shift(operands.add(Literal.TrueLiteral()), offset);
    return new If(new IsNull(result(exists, DataTypes.BooleanType)), otherwise, shifted);
  }

  private Expression result(WindowFunction function, DataType type) {
    return results.computeIfAbsent(function, key -> fresh(type));
  }

  private static Attribute fresh(DataType type) {
    return DataTypeUtils.toAttribute(new StructField("result", type, true, Metadata.empty()));
  }
}
