package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/** Gives a grid the values of scalar subqueries, as a small table of one row. */
final class Subqueries {
  private Subqueries() {}

  /** Whether an expression is a scalar subquery, or a field of one. */
  static boolean isScalar(Expression expression) {
    return expression instanceof org.apache.spark.sql.catalyst.expressions.ScalarSubquery
        || (expression instanceof GetStructField field && isScalar(field.child()));
  }

  static Relation attach(Relation relation, List<? extends Expression> expressions) {
    Set<Expression> found = new LinkedHashSet<>();
    expressions.forEach(expression -> collect(expression, found));
    if (found.isEmpty()) {
      return relation;
    }
    List<NamedExpression> values =
        found.stream().<NamedExpression>map(value -> Trees.alias(value, "value")).toList();
    LogicalPlan row = new Project(Scala.seq(values), new OneRowRelation());
    Relation table = Joins.smallTable(row);
    Map<Object, Expression> meanings = new HashMap<>(relation.meanings());
    int column = 0;
    for (Expression value : found) {
      meanings.put(value, table.columns().get(column++));
    }
    return new Relation(
        new Align(relation.grid(), table.grid(), Align.Kind.INNER, List.of(), List.of(), List.of()),
        relation.axes(),
        Stream.concat(relation.columns().stream(), table.columns().stream()).toList(),
        meanings,
        Stream.concat(relation.lookups().stream(), table.lookups().stream()).toList());
  }

  private static void collect(Expression expression, Set<Expression> found) {
    if (isScalar(expression)) {
      found.add(expression);
    } else {
      Scala.list(expression.children()).forEach(child -> collect(child, found));
    }
  }
}
