package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.Option;

/**
 * The cells that a statement changes: all of an array's, or those that a view or a CTE shows.
 *
 * @param plan the statement's target, whose columns its expressions name
 * @param relation the array at the bottom of that plan
 */
record TargetCells(LogicalPlan plan, DataSourceV2Relation relation) {
  /**
   * Empty if the target reads no array. Refuses one whose rows are not single cells of the present.
   */
  static Optional<TargetCells> of(String statement, LogicalPlan target) {
    Optional<DataSourceV2Relation> array =
        Scala.list(target.collectLeaves()).stream()
            .filter(DataSourceV2Relation.class::isInstance)
            .map(DataSourceV2Relation.class::cast)
            .filter(relation -> relation.table() instanceof ArrayTable)
            .findFirst();
    if (array.isEmpty()) {
      return Optional.empty();
    }
    TargetCells cells = new TargetCells(target, array.get());
    if (target.exists(node -> !keepsCellsApart(node))) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "Cannot run %s through a view or CTE that does more than filter %s and select its columns. Name the array itself."
              .formatted(statement, cells.array().name()));
    }
    cells.array().refuseThePast(cells.relation.options());
    return Optional.of(cells);
  }

  ArrayTable array() {
    return (ArrayTable) relation.table();
  }

  /** Whether no filter hides any of the array's cells. */
  boolean isWhole() {
    return !plan.exists(Filter.class::isInstance);
  }

  /**
   * The target's rows in exactly this snapshot, with the given metadata columns of their cells as
   * the last columns.
   */
  LogicalPlan at(Snapshot snapshot, List<String> metadata) {
    // Without the catalog, from which Spark would load a later snapshot.
    DataSourceV2Relation cells =
        CaseClasses.create(
            DataSourceV2Relation.class,
            array().pinnedTo(snapshot),
            relation.withMetadataColumns().output(),
            Option.empty(),
            Option.empty(),
            relation.options());
    List<NamedExpression> carried = new ArrayList<>();
    for (String name : metadata) {
      carried.add(cells.output().find(column -> column.name().equals(name)).get());
    }
    return select(Scala.list(plan.output()), carried, over(plan, cells, carried));
  }

  private static boolean keepsCellsApart(LogicalPlan node) {
    return node instanceof DataSourceV2Relation
        || node instanceof SubqueryAlias
        || node instanceof View
        || node instanceof Filter
        || node instanceof Project;
  }

  private static LogicalPlan over(
      LogicalPlan node, LogicalPlan cells, List<NamedExpression> carried) {
    if (node.children().isEmpty()) {
      return cells;
    }
    LogicalPlan child = over(node.children().head(), cells, carried);
    if (node instanceof Project project) {
      return select(Scala.list(project.projectList()), carried, child);
    }
    return node instanceof Filter filter ? new Filter(filter.condition(), child) : child;
  }

  private static LogicalPlan select(
      List<? extends NamedExpression> columns, List<NamedExpression> carried, LogicalPlan child) {
    List<NamedExpression> all = new ArrayList<>(columns);
    all.removeIf(
        column -> carried.stream().anyMatch(each -> each.exprId().equals(column.exprId())));
    all.addAll(carried);
    return new Project(Scala.seq(all), child);
  }
}
