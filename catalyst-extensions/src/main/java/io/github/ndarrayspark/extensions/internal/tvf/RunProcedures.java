package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.statement.DriverCommand;
import io.github.ndarrayspark.extensions.internal.statement.Plans;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;

/** Makes a command of {@code SELECT NDARRAY_FLUSH('a')}, and refuses such calls anywhere else. */
public final class RunProcedures extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node -> {
          LogicalPlan rewritten =
              node instanceof Project select
                      && select.resolved()
                      && select.child() instanceof OneRowRelation
                  ? toCommand(select)
                  : node;
          Scala.list(rewritten.expressions()).forEach(RunProcedures::refuseCalls);
          return rewritten;
        });
  }

  private static LogicalPlan toCommand(Project select) {
    List<Procedure> calls = new ArrayList<>();
    List<Attribute> results = new ArrayList<>();
    List<NamedExpression> columns = new ArrayList<>();
    for (NamedExpression column : Scala.list(select.projectList())) {
      Optional<Procedure> call =
          column instanceof Alias alias ? Procedure.in(alias.child()) : Optional.empty();
      if (call.isPresent()) {
        calls.add(call.get());
        results.add(column.toAttribute());
      }
      columns.add(call.isPresent() ? column.toAttribute() : column);
    }
    if (calls.isEmpty()) {
      return select;
    }
    LogicalPlan command =
        new DriverCommand(
            calls.stream().map(Procedure::call).collect(Collectors.joining(", ")),
            results,
            () ->
                List.of(
                    RowFactory.create(calls.stream().map(call -> call.work().get()).toArray())));
    return calls.size() == columns.size() ? command : new Project(Scala.seq(columns), command);
  }

  private static void refuseCalls(Expression expression) {
    scala.Option<Expression> call = expression.find(part -> Procedure.in(part).isPresent());
    if (call.isDefined()) {
      throw Procedure.in(call.get()).orElseThrow().misplaced();
    }
  }
}
