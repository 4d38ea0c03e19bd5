package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.maintain.Revision;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.OverwriteByExpression;
import org.apache.spark.sql.catalyst.plans.logical.UpdateTable;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Runs DELETE, UPDATE, MERGE and REPLACE WHERE on arrays, with any condition. */
public final class CellChanges extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public CellChanges(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(plan, node -> toCommand(node).orElse(node));
  }

  private Optional<LogicalPlan> toCommand(LogicalPlan node) {
    if (node instanceof DeleteFromTable delete && delete.resolved()) {
      return TargetCells.of("DELETE", delete.table())
          .map(target -> delete(target, delete.condition()));
    } else if (node instanceof UpdateTable update && update.resolved()) {
      return TargetCells.of("UPDATE", update.table()).map(target -> update(target, update));
    } else if (node instanceof MergeIntoTable merge && merge.resolved()) {
      return TargetCells.of("MERGE", merge.targetTable())
          .map(
              target ->
                  command(
                      "MERGE",
                      target,
                      "ON " + merge.mergeCondition(),
                      new Merge(target, merge)::prepare));
    } else if (node instanceof OverwriteByExpression replace
        && replace.resolved()
        && !replace.deleteExpr().equals(Literal.TrueLiteral())
        && replace.table() instanceof DataSourceV2Relation relation
        && relation.table() instanceof ArrayTable array) {
      return TargetCells.of(
              "REPLACE WHERE",
              Relations.inPlaceOf(
                  relation, new ArrayTable(array.ref(), array.snapshot()).asOf(array.time())))
          .map(target -> replace(target, replace));
    }
    return Optional.empty();
  }

  private LogicalPlan delete(TargetCells target, Expression condition) {
    if (target.isWhole() && condition.equals(Literal.TrueLiteral())) {
      return DriverCommand.of(
          "DELETE FROM " + target.array().name(), target.array()::truncateTable);
    }
    return command(
        "DELETE",
        target,
        "WHERE " + condition,
        attempt -> {
          attempt.reliesOn(condition, List.of(), ReadSet.Reliance.DELETED_CELLS);
          attempt.remove(new Filter(condition, attempt.cells()));
        });
  }

  private LogicalPlan update(TargetCells target, UpdateTable update) {
    Expression condition = update.condition().getOrElse(Literal::TrueLiteral);
    Clause clause = Clause.update(target, condition, Scala.list(update.assignments()));
    return command(
        "UPDATE",
        target,
        "SET " + update.assignments().mkString(", ") + " WHERE " + condition,
        attempt -> {
          attempt.reliesOn(condition, Scala.list(update.subqueriesAll()), ReadSet.Reliance.CELLS);
          new ChangedRows(attempt).add(attempt.cells(), List.of(clause)).apply();
        });
  }

  private LogicalPlan replace(TargetCells target, OverwriteByExpression replace) {
    // Spark may have bound the condition to an earlier form of the table.
    Expression condition =
        replace
            .deleteExpr()
            .transformUp(
                RuleSteps.everywhere(
                    part ->
                        part instanceof AttributeReference column
                            ? target
                                .relation()
                                .output()
                                .find(own -> own.name().equalsIgnoreCase(column.name()))
                                .getOrElse(() -> column)
                            : part));
    return command(
        "REPLACE WHERE",
        target,
        condition.toString(),
        attempt -> {
          attempt.reliesOn(condition, List.of(replace.query()), ReadSet.Reliance.ABSENCES);
          attempt.remove(new Filter(condition, attempt.cells()));
          attempt.revision().write(attempt.rows(replace.query()));
        });
  }

  private LogicalPlan command(
      String operation, TargetCells target, String detail, Consumer<Attempt> statement) {
    return DriverCommand.of(
        operation + " " + target.array().name() + " " + detail,
        () ->
            Revision.run(
                target.array(),
                operation,
                revision -> {
                  try (Attempt attempt = new Attempt(spark, target, revision)) {
                    statement.accept(attempt);
                  }
                }));
  }
}
