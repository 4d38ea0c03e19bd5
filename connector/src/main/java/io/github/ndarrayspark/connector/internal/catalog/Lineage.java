package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** Follows the columns of a query back to those of the arrays that it reads. */
final class Lineage {
  /** Functions whose result is in the units of their first argument. */
  private static final Set<String> KEEPS_UNITS =
      Set.of(
          "Abs",
          "AggregateExpression",
          "Average",
          "Cast",
          "First",
          "KnownNotNull",
          "Lag",
          "Last",
          "Lead",
          "Max",
          "MaxBy",
          "Median",
          "Min",
          "MinBy",
          "Percentile",
          "Round",
          "StddevPop",
          "StddevSamp",
          "Sum",
          "UnaryMinus",
          "WindowExpression");

  private static final String UNITS = "units";

  private final Map<ExprId, Expression> definitions = new HashMap<>();
  private final Map<ExprId, Dimension> dimensions = new HashMap<>();

  Lineage(LogicalPlan optimized) {
    learn(optimized);
  }

  /** The dimension that a column is, under whatever name. */
  Optional<Dimension> dimension(Expression column) {
    Expression value = origin(column);
    if (value instanceof KnownNotNull || value instanceof Coalesce) {
      List<Optional<Dimension>> sides =
          list(value.children()).stream().map(this::dimension).toList();
      return sides.stream().allMatch(Optional::isPresent) ? sides.get(0) : Optional.empty();
    }
    return value instanceof Attribute stored
        ? Optional.ofNullable(dimensions.get(stored.exprId()))
        : Optional.empty();
  }

  /** The name of the one dimension that a column is computed from, with nothing else. */
  Optional<String> soleDimension(Expression column) {
    Set<String> names = new HashSet<>();
    return collect(column, names) && names.size() == 1
        ? names.stream().findFirst()
        : Optional.empty();
  }

  /** A column with the units that its values are sure to have, if it names none. */
  StructField withUnits(StructField field, Expression column) {
    return units(column)
        .filter(units -> !field.metadata().contains(UNITS))
        .map(
            units ->
                new MetadataBuilder()
                    .withMetadata(field.metadata())
                    .putString(UNITS, units)
                    .build())
        .map(
            metadata -> new StructField(field.name(), field.dataType(), field.nullable(), metadata))
        .orElse(field);
  }

  private Optional<String> units(Expression column) {
    Expression value = origin(column);
    if (value instanceof Attribute stored) {
      return Optional.of(stored.metadata())
          .filter(given -> given.contains(UNITS))
          .map(given -> given.getString(UNITS));
    } else if (value instanceof Add || value instanceof Subtract) {
      Optional<String> left = units(value.children().head());
      // The difference of two times is not a time.
      return left.equals(units(value.children().last()))
          ? left.filter(units -> !units.contains(" since "))
          : Optional.empty();
    }
    return KEEPS_UNITS.contains(value.getClass().getSimpleName())
        ? units(value.children().head())
        : Optional.empty();
  }

  private boolean collect(Expression column, Set<String> names) {
    Expression value = origin(column);
    if (value instanceof Attribute stored) {
      Dimension dimension = dimensions.get(stored.exprId());
      names.add(dimension == null ? "" : dimension.name());
      return dimension != null;
    }
    return !(value instanceof AggregateExpression
            || value instanceof WindowExpression
            || value instanceof SubqueryExpression)
        && value.deterministic()
        && value.children().forall(child -> collect(child, names));
  }

  private Expression origin(Expression column) {
    Expression definition =
        column instanceof Attribute named ? definitions.get(named.exprId()) : null;
    // The optimizer may define a name by an earlier column with the same id.
    return definition == null || definition.references().contains((Attribute) column)
        ? column
        : origin(definition);
  }

  private void learn(LogicalPlan plan) {
    if (plan instanceof DataSourceV2ScanRelation scan
        && scan.relation().table() instanceof ArrayView array) {
      ArraySchema schema = array.snapshot().schema();
      for (AttributeReference column : list(scan.output())) {
        int axis = schema.indexOf(column.name());
        if (axis >= 0 && axis < schema.rank()) {
          dimensions.put(column.exprId(), schema.dimensions().get(axis));
        }
      }
    }
    for (Expression expression : list(plan.expressions())) {
      if (expression instanceof Alias alias) {
        definitions.putIfAbsent(alias.exprId(), alias.child());
      }
    }
    list(plan.children()).forEach(this::learn);
  }

  private static <T> List<T> list(scala.collection.Iterable<T> items) {
    List<T> list = new ArrayList<>();
    items.foreach(list::add);
    return list;
  }
}
