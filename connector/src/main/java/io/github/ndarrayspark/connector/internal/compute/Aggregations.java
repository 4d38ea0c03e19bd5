package io.github.ndarrayspark.connector.internal.compute;

import io.github.ndarrayspark.connector.internal.convert.Predicates;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.compute.Measure;
import io.github.ndarrayspark.format.internal.compute.Reduction;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.aggregate.AggregateFunc;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.Avg;
import org.apache.spark.sql.connector.expressions.aggregate.Count;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.aggregate.Max;
import org.apache.spark.sql.connector.expressions.aggregate.Min;
import org.apache.spark.sql.connector.expressions.aggregate.Sum;

/** Recognises the aggregations that tiles can compute. */
public final class Aggregations {
  private static final Map<Class<?>, Measure.Kind> KINDS =
      Map.of(
          Count.class,
          Measure.Kind.COUNT,
          Sum.class,
          Measure.Kind.SUM,
          Avg.class,
          Measure.Kind.AVG,
          Min.class,
          Measure.Kind.MIN,
          Max.class,
          Measure.Kind.MAX);

  private Aggregations() {}

  /** The reduction that gives the same result over the plan's files, if there is one. */
  public static Optional<Reduction> translate(Aggregation aggregation, ScanPlan plan) {
    ArraySchema schema = plan.query().schema();
    Predicates names = new Predicates(schema, schema.columnCount());
    List<Integer> axes = new ArrayList<>();
    for (Expression key : aggregation.groupByExpressions()) {
      int column = names.column(key);
      if (column < 0
          || column >= schema.rank()
          || axes.contains(column)
          || !Schemas.ordersAsStored(schema.field(column))) {
        return Optional.empty();
      }
      axes.add(column);
    }
    List<Measure> measures = new ArrayList<>();
    for (AggregateFunc function : aggregation.aggregateExpressions()) {
      Measure measure = measure(function, names);
      if (measure == null || !measure.isComputable(schema, plan.files())) {
        return Optional.empty();
      }
      measures.add(measure);
    }
    return axes.isEmpty() && measures.isEmpty()
        ? Optional.empty()
        : Optional.of(new Reduction(axes, measures));
  }

  private static Measure measure(AggregateFunc function, Predicates names) {
    if (function instanceof CountStar) {
      return new Measure(Measure.Kind.COUNT_ALL, 0);
    }
    boolean distinct =
        (function instanceof Count count && count.isDistinct())
            || (function instanceof Sum sum && sum.isDistinct())
            || (function instanceof Avg avg && avg.isDistinct());
    Measure.Kind kind = KINDS.get(function.getClass());
    int column = kind == null || distinct ? -1 : names.column(function.children()[0]);
    return column < 0 ? null : new Measure(kind, column);
  }
}
