package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.access.QueryVersions;
import io.github.ndarrayspark.connector.internal.maintain.Deleter;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;

/** Runs DELETE with any predicate, where Spark would allow only those that can be pushed down. */
public final class Deletes extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public Deletes(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node ->
            node instanceof DeleteFromTable delete && delete.resolved()
                ? TargetCells.of("DELETE", delete.table())
                    .map(target -> toCommand(target, delete.condition()))
                    .orElse(node)
                : node);
  }

  private LogicalPlan toCommand(TargetCells target, Expression condition) {
    ArrayTable array = target.array();
    return DriverCommand.of(
        "DELETE FROM " + array.name() + " WHERE " + condition,
        () -> {
          if (target.isWhole() && condition.equals(Literal.TrueLiteral())) {
            array.truncateTable();
          } else {
            Deleter.delete(array, snapshot -> matches(target, snapshot, condition));
          }
        });
  }

  private Dataset<Row> matches(TargetCells target, Snapshot snapshot, Expression condition) {
    LogicalPlan cells = target.at(snapshot, List.of(ArraySchema.FILE, ArraySchema.POSITION));
    List<NamedExpression> address = new ArrayList<>(Scala.list(cells.output()));
    address.subList(0, address.size() - 2).clear();
    LogicalPlan matches = new Project(Scala.seq(address), new Filter(condition, cells));
    return QueryVersions.fix(Frames.of(spark, matches), target.array().ref(), snapshot);
  }
}
