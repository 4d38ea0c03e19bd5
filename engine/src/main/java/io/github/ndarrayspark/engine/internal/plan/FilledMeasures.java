package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.function.GridFunction;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.grid.Points;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/**
 * An aggregate of a filled array, as one of its stored cells and one of the rest, so that it costs
 * what the stored cells do.
 *
 * @param absent what each function makes of a point without a cell
 */
record FilledMeasures(Relation stored, List<Declared> absent) {
  /** Null unless groups go by axes alone, and every absent point counts with the same values. */
  static FilledMeasures of(
      Translator translator,
      LogicalPlan cells,
      List<NamedExpression> keys,
      List<AggregateExpression> functions) {
    LogicalPlan source = cells;
    while (source instanceof Project || source instanceof Filter) {
      source = source.children().head();
    }
    if (!(source instanceof GridCall call && call.function() instanceof GridFunction.Fill)
        || Stream.concat(keys.stream().map(Expression.class::cast), functions.stream())
            .anyMatch(SubqueryExpression::hasSubquery)) {
      return null;
    }
    Relation points = translate(translator, cells, GridCalls.Filling.ABSENT);
    Grid grid = points.grid();
    while (grid instanceof Mapped mapped && mapped.conditions().isEmpty()) {
      grid = mapped.input();
    }
    if (!(grid instanceof Points)
        || !keys.stream().allMatch(key -> isOfAxis(points, points.resolve((Expression) key)))) {
      return null;
    }
    List<Declared> absent = new ArrayList<>();
    for (AggregateExpression function : functions) {
      if (!(function.aggregateFunction() instanceof DeclarativeAggregate declared)) {
        return null;
      }
      absent.add(
          new Binder(points)
              .bind(
                  declared,
                  function.filter().isEmpty() ? null : points.resolve(function.filter().get())));
    }
    return absent.stream().allMatch(measure -> measure.sources().isEmpty())
        ? new FilledMeasures(translate(translator, cells, GridCalls.Filling.STORED), absent)
        : null;
  }

  private static boolean isOfAxis(Relation relation, Expression key) {
    int axis = relation.axisOf(key);
    return axis >= 0
        && (key instanceof Attribute || AxisKeys.of(relation, axis, Trees.scalars(key)) != null);
  }

  private static Relation translate(
      Translator translator, LogicalPlan cells, GridCalls.Filling filling) {
    return new Translator(translator.conf, translator.costs.limits(), filling).translate(cells);
  }
}
