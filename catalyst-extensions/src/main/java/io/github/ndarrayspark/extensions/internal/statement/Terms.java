package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.IntegralType;
import scala.Option;

/** Small steps on the expressions of statements that change cells. */
final class Terms {
  private Terms() {}

  /** A value without the casts around it that either keep it as it is or fail. */
  static Expression uncast(Expression value) {
    return value instanceof Cast cast
            && (cast.dataType().equals(cast.child().dataType())
                || (cast.dataType() instanceof IntegralType
                    && cast.child().dataType() instanceof IntegralType
                    && ((cast.ansiEnabled() && !cast.isTryCast())
                        || Cast.canUpCast(cast.child().dataType(), cast.dataType()))))
        ? uncast(cast.child())
        : value;
  }

  /** A plan's rows as other columns, which stand in the same order. */
  static LogicalPlan relabel(LogicalPlan plan, List<Attribute> columns) {
    List<Attribute> own = Scala.list(plan.output());
    List<NamedExpression> list = new ArrayList<>();
    for (int i = 0; i < own.size(); i++) {
      Attribute wanted = columns.get(i);
      list.add(
          own.get(i).exprId().equals(wanted.exprId())
              ? own.get(i)
              : new Alias(
                  own.get(i),
                  wanted.name(),
                  wanted.exprId(),
                  Scala.seq(List.of()),
                  Option.empty(),
                  Scala.seq(List.of())));
    }
    return new Project(Scala.seq(list), plan);
  }

  /** An expression over other columns, which stand in the same order. */
  static Expression rebind(Expression term, List<Attribute> from, List<Attribute> to) {
    List<?> ids = from.stream().map(Attribute::exprId).toList();
    return term.transformUp(
        RuleSteps.everywhere(
            part ->
                part instanceof Attribute column && ids.contains(column.exprId())
                    ? to.get(ids.indexOf(column.exprId()))
                    : part));
  }
}
