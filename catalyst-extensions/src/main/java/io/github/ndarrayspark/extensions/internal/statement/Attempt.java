package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.access.QueryVersions;
import io.github.ndarrayspark.connector.internal.maintain.Deleter;
import io.github.ndarrayspark.connector.internal.maintain.Revision;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.internal.filter.Filter.Constant;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/** The queries of one attempt to change an array. They all read the snapshot that it began from. */
final class Attempt implements AutoCloseable {
  private static final List<String> HIDDEN =
      List.of(ArraySchema.VALID_FROM, ArraySchema.VALID_TO, ArraySchema.FILE, ArraySchema.POSITION);

  private final SparkSession spark;
  private final TargetCells target;
  private final Revision revision;
  private final LogicalPlan cells;
  private final List<LogicalRDD> kept = new ArrayList<>();

  Attempt(SparkSession spark, TargetCells target, Revision revision) {
    this.spark = spark;
    this.target = target;
    this.revision = revision;
    List<String> names = new ArrayList<>(List.of(target.array().schema().fieldNames()));
    names.addAll(HIDDEN);
    this.cells = target.at(revision.base(), names);
  }

  Revision revision() {
    return revision;
  }

  TargetCells target() {
    return target;
  }

  ArraySchema schema() {
    return revision.base().schema();
  }

  boolean hasValidTimes() {
    return revision.base().files().stream().anyMatch(DataFile::hasValidTimes);
  }

  /** The target's rows, with all the array's columns, the valid times, _file and _position. */
  LogicalPlan cells() {
    return cells;
  }

  /** One of the array's own columns in {@link #cells}, whatever a view calls its columns. */
  Attribute column(String name) {
    return cells.output().reverse().find(column -> column.name().equals(name)).get();
  }

  Dataset<Row> rows(LogicalPlan query) {
    return QueryVersions.fix(Frames.of(spark, query), target.array().ref(), revision.base());
  }

  /** Runs a query once, however often the returned plan is used. It has the query's columns. */
  LogicalPlan keep(LogicalPlan query) {
    Dataset<Row> rows = rows(query);
    LogicalPlan result =
        rows.queryExecution().optimizedPlan() instanceof LocalRelation literal
            ? literal
            : rows.localCheckpoint(true).queryExecution().analyzed();
    if (result instanceof LogicalRDD stored) {
      kept.add(stored);
    }
    return Terms.relabel(result, Scala.list(query.output()));
  }

  /** Removes the cells that some rows with the columns of {@link #cells} come from. */
  void remove(LogicalPlan some) {
    List<NamedExpression> address = List.of(column(ArraySchema.FILE), column(ArraySchema.POSITION));
    revision.remove(Deleter.find(rows(new Project(Scala.seq(address), some))));
  }

  /**
   * Declares that the result rests on the cells that pass a condition, or on all cells if the array
   * is also read by one of the other queries.
   */
  void reliesOn(Expression condition, List<LogicalPlan> others, ReadSet.Reliance reliance) {
    revision.reliesOn(new ReadSet(latest -> region(latest, condition), reliance));
    reliesOnlyOn(others);
  }

  /** Declares that the result rests on all cells, if one of these queries reads the array. */
  void reliesOnlyOn(List<LogicalPlan> queries) {
    if (queries.stream().anyMatch(this::readsTarget)) {
      revision.reliesOn(new ReadSet(latest -> Constant.ALL, ReadSet.Reliance.ABSENCES));
    }
  }

  @Override
  public void close() {
    kept.forEach(stored -> stored.rdd().unpersist(false));
  }

  private boolean readsTarget(LogicalPlan query) {
    return query.exists(
        node ->
            (node instanceof DataSourceV2Relation relation
                    && relation.table() instanceof ArrayView view
                    && view.ref().equals(target.array().ref()))
                || node.subqueries().exists(this::readsTarget));
  }

  /** What a scan would take over of the condition, as far as that concerns only the target. */
  private io.github.ndarrayspark.format.internal.filter.Filter region(
      Snapshot snapshot, Expression condition) {
    LogicalPlan all = target.at(snapshot, List.of());
    Expression own =
        Trees.conjuncts(condition).stream()
            .filter(
                part ->
                    part.deterministic()
                        && !SubqueryExpression.hasSubquery(part)
                        && part.references().subsetOf(all.outputSet()))
            .reduce(Literal.TrueLiteral(), And::new);
    List<LogicalPlan> leaves =
        Scala.list(
            Frames.of(spark, new Filter(own, all))
                .queryExecution()
                .optimizedPlan()
                .collectLeaves());
    return leaves.size() == 1
            && leaves.get(0) instanceof DataSourceV2ScanRelation relation
            && relation.scan() instanceof ArrayScan scan
        ? scan.plan().query().filter()
        : Constant.ALL;
  }
}
