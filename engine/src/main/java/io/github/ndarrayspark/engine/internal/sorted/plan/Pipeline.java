package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.sorted.column.SparkBatches;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.engine.internal.sorted.factor.Compute;
import io.github.ndarrayspark.engine.internal.sorted.factor.Keep;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.Unevaluable;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;

/**
 * A scan of a table and the steps above it, while they are planned.
 *
 * @param spread how rows must be spread over tasks
 * @param gains whether some step is much quicker here than on Spark's rows
 */
record Pipeline(
    ArrayScan scan,
    List<Step> steps,
    List<Attribute> output,
    KnownOrder order,
    Spread spread,
    boolean gains) {
  /** From the least to the most demanding. With any but the first, rows are in order. */
  enum Spread {
    ANYHOW,
    /** A task has every row of its values of the first sort column. */
    BY_FIRST_KEY,
    ONE_TASK
  }

  /** The bare scan, or null unless it gives stored columns of a table without dimensions. */
  static Pipeline of(ArrayScan scan, List<Attribute> output) {
    Query query = scan.plan().query();
    ArraySchema schema = query.schema();
    boolean isPlain =
        schema.rank() == 0
            && output.stream()
                .allMatch(
                    each ->
                        schema.indexOf(each.name()) >= 0 && SparkBatches.holds(each.dataType()));
    return isPlain
        ? new Pipeline(scan, List.of(), output, KnownOrder.of(query, output), Spread.ANYHOW, false)
        : null;
  }

  /** Whether an expression may run here, any number of times and on rows it was not meant for. */
  static boolean isPlain(Expression expression) {
    return expression.deterministic()
        && expression
            .find(
                node ->
                    node instanceof PlanExpression
                        || node instanceof UserDefinedExpression
                        || (node instanceof Unevaluable && !(node instanceof Attribute)))
            .isEmpty();
  }

  /** Null if the expressions cannot run here. */
  Pipeline project(List<NamedExpression> list) {
    List<Expression> values = list.stream().map(each -> unnamed((Expression) each)).toList();
    List<Expression> bound = values.stream().map(this::bind).toList();
    if (!values.stream().allMatch(Pipeline::isPlain)
        || !bound.stream().allMatch(Compute::accepts)) {
      return null;
    }
    List<Attribute> named = list.stream().map(NamedExpression::toAttribute).toList();
    return then(new Compute(bound, output.size()), named, bound.stream().anyMatch(Compute::gains));
  }

  /** The same pipeline, knowing which of some values follow the sort columns. */
  Pipeline knowing(List<NamedExpression> values) {
    return new Pipeline(scan, steps, output, order.with(values), spread, gains);
  }

  /** Null if the condition cannot run here. */
  Pipeline filter(Expression condition) {
    return isPlain(condition)
        ? then(new Keep(bind(condition), output.size()), output, Compute.gains(bind(condition)))
        : null;
  }

  /**
   * The pipeline with rows that agree in the values kept together in a task, in the table's order.
   * Null if that order does not give it.
   */
  Pipeline clustered(List<Expression> values) {
    Spread needed;
    if (order.fixesFirst(values)) {
      needed = Spread.BY_FIRST_KEY;
    } else if (order.pinned() > 0 || values.isEmpty()) {
      needed = Spread.ONE_TASK;
    } else {
      return null;
    }
    Spread most = needed.compareTo(spread) > 0 ? needed : spread;
    return new Pipeline(scan, steps, output, order, most, true);
  }

  Pipeline then(Step step, List<Attribute> newOutput, boolean isGain) {
    List<Step> all = Stream.concat(steps.stream(), Stream.of(step)).toList();
    return new Pipeline(scan, all, newOutput, order, spread, gains || isGain);
  }

  Expression bind(Expression expression) {
    if (!(expression instanceof Attribute attribute)) {
      return expression.mapChildren(this::bind);
    }
    int column = 0;
    while (!output.get(column).exprId().equals(attribute.exprId())) {
      column++;
    }
    return new BoundReference(column, attribute.dataType(), true);
  }

  static Expression unnamed(Expression expression) {
    return expression instanceof Alias alias ? alias.child() : expression;
  }
}
