package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.extensions.internal.parser.SelectorPart;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.AnalysisContext;
import org.apache.spark.sql.catalyst.analysis.NamedParameter;
import org.apache.spark.sql.catalyst.analysis.ParameterizedQuery;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.UnresolvedNamedLambdaVariable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.unsafe.types.UTF8String;

/** Reads {@code a[:n]} as a range when Spark has bound its parameters and none was called n. */
final class ResolveOpenRanges extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.containsPattern(TreePattern.PARAMETER())) {
      return plan;
    }
    // A subquery is analysed apart, perhaps before the parameters of the whole query are bound.
    boolean pending =
        AnalysisContext.get().outerPlan().isDefined()
            || plan.exists(ParameterizedQuery.class::isInstance);
    return pending ? plan : resolve(plan);
  }

  private static LogicalPlan resolve(LogicalPlan plan) {
    return plan.resolveExpressions(RuleSteps.everywhere(ResolveOpenRanges::resolve));
  }

  private static Expression resolve(Expression expression) {
    if (expression instanceof SubqueryExpression subquery) {
      return subquery.withNewPlan(resolve(subquery.plan()));
    }
    Optional<Subscript> subscript = Subscript.of(expression);
    if (subscript.isEmpty()) {
      return expression;
    }
    SelectorList written = SelectorList.in(subscript.get().content());
    SelectorList list =
        new SelectorList(written.entries().stream().map(ResolveOpenRanges::resolve).toList());
    return list.equals(written) ? expression : subscript.get().with(list.encode());
  }

  private static SelectorList.Entry resolve(SelectorList.Entry entry) {
    return entry.part() == SelectorPart.INDEX && startsWithParameter(entry.value())
        ? new SelectorList.Entry(SelectorPart.TO, withoutColon(entry.value()))
        : entry;
  }

  private static boolean startsWithParameter(Expression index) {
    Expression first = index;
    while (first.children().nonEmpty()) {
      first = first.children().head();
    }
    return first instanceof NamedParameter
        && first.origin().startIndex().equals(index.origin().startIndex());
  }

  /** Turns the leading {@code :name} into the column, or the variable of a lambda, of that name. */
  private static Expression withoutColon(Expression index) {
    if (index instanceof NamedParameter parameter) {
      return CurrentOrigin.withOrigin(
          index.origin(),
          () -> new UnresolvedNamedLambdaVariable(Scala.seq(List.of(parameter.name()))));
    }
    List<Expression> children = Scala.list(index.children());
    children.set(0, withoutColon(children.get(0)));
    if (index instanceof UnresolvedExtractValue
        && children.get(0) instanceof UnresolvedNamedLambdaVariable qualifier
        && children.get(1) instanceof Literal field
        && field.value() instanceof UTF8String) {
      List<String> name = Scala.list(qualifier.nameParts());
      name.add(field.value().toString());
      return new UnresolvedNamedLambdaVariable(Scala.seq(name));
    }
    return index.withNewChildren(Scala.seq(children));
  }
}
