package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.maintain.Deleter;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.Option;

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
            node instanceof DeleteFromTable delete
                    && delete.resolved()
                    && !delete.table().exists(View.class::isInstance)
                    && delete.table().collectLeaves().head()
                        instanceof DataSourceV2Relation relation
                    && relation.table() instanceof NamedArray array
                ? toCommand(relation, array, delete.condition())
                : node);
  }

  private LogicalPlan toCommand(
      DataSourceV2Relation relation, NamedArray array, Expression condition) {
    return DriverCommand.of(
        "DELETE FROM " + array.name() + " WHERE " + condition,
        () -> {
          if (condition.equals(Literal.TrueLiteral())) {
            array.truncateTable();
          } else {
            Deleter.delete(
                array, snapshot -> matches(relation, array.pinnedTo(snapshot), condition));
          }
          Frames.recache(spark, Relations.inPlaceOf(relation, array));
        });
  }

  private Dataset<Row> matches(
      DataSourceV2Relation relation, ArrayTable pinned, Expression condition) {
    // Without the catalog, from which Spark would load a later snapshot.
    LogicalPlan cells =
        CaseClasses.create(
            DataSourceV2Relation.class,
            pinned,
            relation.withMetadataColumns().output(),
            Option.empty(),
            Option.empty(),
            relation.options());
    return Frames.of(spark, new Filter(condition, cells))
        .select(ArraySchema.FILE, ArraySchema.POSITION);
  }
}
