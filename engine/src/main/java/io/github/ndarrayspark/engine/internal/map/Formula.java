package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Source;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * An expression over the cells of a batch.
 *
 * @param expression whose bound references number the sources
 */
public record Formula(Expression expression, List<Source> sources, List<DataType> types)
    implements Serializable {
  /** A source's values as they are. */
  public static Formula of(Source source, DataType type) {
    return new Formula(new BoundReference(0, type, true), List.of(source), List.of(type));
  }

  public DataType type() {
    return expression.dataType();
  }

  /** Its only source if it computes nothing, or else null. */
  public Source plainSource() {
    return expression instanceof BoundReference reference ? sources.get(reference.ordinal()) : null;
  }

  /** Computes the column of one batch after another. Each lasts until the next is made. */
  public Function<Batch, Column> open() {
    if (plainSource() != null) {
      return plainSource().open();
    }
    Function<Batch, List<Column>> inputs = Source.open(sources);
    Projection projection = new Projection(expression, types);
    return batch -> Column.of(projection.apply(inputs.apply(batch), batch.rows(), batch.length()));
  }

  public static Function<Batch, List<Column>> open(List<Formula> formulas) {
    List<Function<Batch, Column>> each = formulas.stream().map(Formula::open).toList();
    return batch -> each.stream().map(formula -> formula.apply(batch)).toList();
  }

  /** Keeps the cells of which it is true, in one batch after another. */
  public UnaryOperator<Batch> openAsFilter() {
    Function<Batch, List<Column>> inputs = Source.open(sources);
    Condition condition = new Condition(expression, types);
    return batch -> batch.with(condition.apply(inputs.apply(batch), batch.rows()));
  }
}
