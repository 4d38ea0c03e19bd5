package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.engine.internal.sorted.factor.Compute;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Collects the values that a step needs as columns, for a {@link Compute} just before it. */
final class Operands {
  private final Pipeline input;
  private final List<Expression> bound = new ArrayList<>();
  private boolean isPossible = true;

  Operands(Pipeline input) {
    this.input = input;
  }

  /** The column that will hold a value. */
  int add(Expression value) {
    Expression column = input.bind(value);
    isPossible &= Pipeline.isPlain(value) && Compute.accepts(column);
    if (!bound.contains(column)) {
      bound.add(column);
    }
    return bound.indexOf(column);
  }

  List<Integer> addAll(List<? extends Expression> values) {
    return values.stream().map(this::add).toList();
  }

  int count() {
    return bound.size();
  }

  /** Whether every value can be computed here. */
  boolean isPossible() {
    return isPossible;
  }

  Step step() {
    return new Compute(List.copyOf(bound), input.output().size());
  }
}
