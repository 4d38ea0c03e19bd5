package io.github.ndarrayspark.testing;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation$;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.Metadata;
import scala.Option;

/**
 * An analysed query of the form {@code SELECT results [FROM (SELECT constants)]}, which can be
 * combined with others and made to read its constants from columns.
 */
record ConstantQuery(List<Expression> results, Map<ExprId, Expression> constants) {
  static Optional<ConstantQuery> of(LogicalPlan plan) {
    if (!(plan instanceof Project top)) {
      return Optional.empty();
    }
    LogicalPlan source = top.child() instanceof SubqueryAlias alias ? alias.child() : top.child();
    Map<ExprId, Expression> constants = new HashMap<>();
    if (source instanceof Project inner) {
      inner.projectList().foreach(column -> constants.put(column.exprId(), unnamed(column)));
      source = inner.child();
    }
    if (!(source instanceof OneRowRelation)
        || !constants.values().stream().allMatch(Expression::foldable)) {
      return Optional.empty();
    }
    return Optional.of(
        new ConstantQuery(
            Scala.list(top.projectList()).stream().map(ConstantQuery::unnamed).toList(),
            constants));
  }

  /** One query with the results of all, in order. */
  static LogicalPlan combine(List<ConstantQuery> queries, boolean fromColumns) {
    Columns columns = new Columns();
    List<NamedExpression> results = new ArrayList<>();
    for (ConstantQuery query : queries) {
      for (Expression result : query.results) {
        Expression value =
            fromColumns
                ? query.lift(result, columns, isArrayLiteral(result))
                : query.inline(result);
        results.add(
            new Alias(
                value,
                "r" + results.size(),
                NamedExpression.newExprId(),
                Scala.seq(List.of()),
                Option.empty(),
                Scala.seq(List.of())));
      }
    }
    return new Project(Scala.seq(results), columns.relation());
  }

  private Expression inline(Expression expression) {
    return expression instanceof AttributeReference column
        ? constants.get(column.exprId())
        : expression.mapChildren(this::inline);
  }

  /**
   * Moves named constants and array literals into columns. Scalar arguments stay, as some must be
   * constant, unless the whole result is an array literal.
   */
  private Expression lift(Expression expression, Columns columns, boolean scalars) {
    if (expression instanceof AttributeReference column) {
      return columns.add(constants.get(column.exprId()));
    }
    if (scalars ? expression instanceof Literal : isArrayLiteral(expression)) {
      return columns.add(expression);
    }
    return expression.mapChildren(child -> lift(child, columns, scalars));
  }

  private static boolean isArrayLiteral(Expression expression) {
    return expression.dataType() instanceof ArrayType && isLiteral(expression);
  }

  private static boolean isLiteral(Expression expression) {
    return (expression instanceof Literal
            || expression instanceof Cast
            || expression instanceof CreateArray
            || expression.prettyName().equals("nd_array"))
        && expression.children().forall(ConstantQuery::isLiteral);
  }

  private static Expression unnamed(NamedExpression column) {
    return column instanceof Alias alias ? alias.child() : (Expression) column;
  }

  /** A one-row table in the making. */
  private static final class Columns {
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<Object> values = new ArrayList<>();

    Expression add(Expression constant) {
      try {
        values.add(constant.eval(null));
      } catch (RuntimeException e) {
        return constant; // Left to fail inside the query, where the case expects it.
      }
      Attribute column =
          new AttributeReference(
              "c" + values.size(),
              constant.dataType(),
              true,
              Metadata.empty(),
              NamedExpression.newExprId(),
              Scala.seq(List.of()));
      attributes.add(column);
      return column;
    }

    LogicalPlan relation() {
      LocalRelation empty =
          LocalRelation$.MODULE$.fromExternalRows(Scala.seq(attributes), Scala.seq(List.of()));
      Object[] arguments = new Object[empty.productArity()];
      Arrays.setAll(arguments, empty::productElement);
      arguments[1] = Scala.seq(List.of(new GenericInternalRow(values.toArray())));
      return empty.makeCopy(arguments);
    }
  }
}
