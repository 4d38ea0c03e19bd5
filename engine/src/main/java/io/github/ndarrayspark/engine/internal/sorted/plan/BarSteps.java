package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.sorted.bar.Bars;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.engine.internal.sorted.factor.Compute;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LeafExpression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.Partial$;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Plans the partial half of one of Spark's aggregations. */
final class BarSteps {
  private BarSteps() {}

  /** The pipeline that gives what the partial aggregation does, or null. */
  static Pipeline plan(Pipeline input, BaseAggregateExec partial) {
    Operands operands = new Operands(input);
    List<Integer> keys = new ArrayList<>();
    boolean gains = false;
    for (NamedExpression key : Scala.list(partial.groupingExpressions())) {
      Expression value = Pipeline.unnamed((Expression) key);
      if (!isFlat(value.dataType())) {
        return null;
      }
      keys.add(operands.add(value));
    }
    List<Declared> measures = new ArrayList<>();
    List<List<Integer>> inputs = new ArrayList<>();
    for (AggregateExpression call : Scala.list(partial.aggregateExpressions())) {
      if (!call.mode().equals(Partial$.MODULE$)
          || !(call.aggregateFunction() instanceof DeclarativeAggregate function)
          || !function.aggBufferAttributes().forall(field -> isScalar(field.dataType()))) {
        return null;
      }
      List<Expression> values = new ArrayList<>();
      UnaryOperator<Expression> cell =
          value -> {
            if (value.foldable()) {
              return value;
            }
            values.add(value);
            return new BoundReference(values.size() - 1, value.dataType(), value.nullable());
          };
      DeclarativeAggregate bound = (DeclarativeAggregate) function.mapChildren(cell::apply);
      Expression filter = call.filter().isEmpty() ? null : cell.apply(call.filter().get());
      // A filter may guard its aggregate's arguments against errors.
      boolean isGuarded =
          filter != null && !function.children().forall(each -> each instanceof LeafExpression);
      if (isGuarded || !values.stream().allMatch(value -> SparkBatches.holds(value.dataType()))) {
        return null;
      }
      measures.add(
          new Declared(
              bound,
              filter,
              IntStream.range(0, values.size()).<Source>mapToObj(Source.Cell::new).toList(),
              values.stream().map(Expression::dataType).toList()));
      inputs.add(operands.addAll(values));
      gains |= values.stream().map(input::bind).anyMatch(Compute::gains);
    }
    if (!operands.isPossible()) {
      return null;
    }
    return input
        .then(operands.step(), List.of(), gains)
        .then(new Bars(keys, measures, inputs), Scala.list(((SparkPlan) partial).output()), false);
  }

  private static boolean isFlat(DataType type) {
    return type instanceof StructType struct
        ? Stream.of(struct.fields()).allMatch(field -> isScalar(field.dataType()))
        : isScalar(type);
  }

  private static boolean isScalar(DataType type) {
    return SparkBatches.holds(type) && !(type instanceof ArrayType);
  }
}
