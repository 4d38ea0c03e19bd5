package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.JoinStrategyHint;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Repartition;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import scala.Option;

/** The source of a MERGE, run once and measured, and its joins with the target. */
final class MergeSource {
  /** Broadcasting this much costs less than shuffling any target that is worth a cluster. */
  private static final long BROADCAST_BYTES = 64L << 20;

  private final LogicalPlan rows;
  private final Alias found = Trees.alias(Literal.TrueLiteral(), "found");
  private final long count;
  private final Expression bounds;

  /** Each key has a value of the target on its left, and one of the source on its right. */
  MergeSource(Attempt attempt, LogicalPlan source, List<EqualTo> keys) {
    this.rows = attempt.keep(source);
    List<EqualTo> ordered =
        keys.stream().filter(key -> key.right().dataType() instanceof AtomicType).toList();
    List<NamedExpression> measures = new ArrayList<>();
    measures.add(
        Trees.alias(
            new Count(Scala.<Expression>seq(List.of(Literal.TrueLiteral())))
                .toAggregateExpression(),
            "count"));
    for (EqualTo key : ordered) {
      measures.add(Trees.alias(new Min(key.right()).toAggregateExpression(), "least"));
      measures.add(Trees.alias(new Max(key.right()).toAggregateExpression(), "greatest"));
    }
    LogicalPlan measured = isLiteral() ? new Repartition(1, false, rows) : rows;
    InternalRow measure =
        attempt
            .rows(
                CaseClasses.create(
                    Aggregate.class, Scala.seq(List.of()), Scala.seq(measures), measured))
            .queryExecution()
            .executedPlan()
            .executeCollect()[0];
    this.count = measure.getLong(0);
    Expression box = Literal.TrueLiteral();
    for (int i = 0; i < ordered.size(); i++) {
      Expression key = ordered.get(i).left();
      DataType type = key.dataType();
      box =
          new And(
              box,
              new And(
                  new GreaterThanOrEqual(key, new Literal(measure.get(2 * i + 1, type), type)),
                  new LessThanOrEqual(key, new Literal(measure.get(2 * i + 2, type), type))));
    }
    this.bounds = box;
  }

  /** A condition on the target that all cells pass whose keys the source has. */
  Expression bounds() {
    return bounds;
  }

  /** The column of {@link #withMatches} that is NULL where a row matches no cell. */
  Attribute found() {
    return found.toAttribute().withNullability(true);
  }

  /** The cells and rows that match. */
  LogicalPlan pairs(LogicalPlan cells, Expression on) {
    return join(cells, rows, "inner", on, isSmall(Scala.list(rows.output())));
  }

  /** The cells that match no row. */
  LogicalPlan unmatched(LogicalPlan cells, Expression on) {
    return join(cells, rows, "leftanti", on, isSmall(Scala.list(on.references().toSeq())));
  }

  /**
   * Every row, with each cell that it matches. Spark cannot broadcast the side that an outer join
   * keeps, so the cells are first cut down to those that match.
   */
  LogicalPlan withMatches(LogicalPlan cells, Expression on, boolean matchesAtMostOne) {
    LogicalPlan matching = cells;
    boolean cuts =
        isSmall(Scala.list(on.references().intersect(rows.outputSet()).toSeq()))
            && !SubqueryExpression.hasSubquery(on);
    if (cuts) {
      List<Attribute> own = Scala.list(rows.output());
      List<Attribute> copies = own.stream().map(Attribute::newInstance).toList();
      matching =
          join(cells, Terms.relabel(rows, copies), "leftsemi", Terms.rebind(on, own, copies), true);
    }
    List<NamedExpression> columns = new ArrayList<>(Scala.list(cells.output()));
    columns.add(found);
    return join(
        rows,
        new Project(Scala.seq(columns), matching),
        "leftouter",
        on,
        cuts
            && matchesAtMostOne
            && isSmall(
                Scala.list(cells.output()).stream()
                    .filter(column -> !column.name().startsWith("_"))
                    .toList()));
  }

  private boolean isLiteral() {
    return rows.collectLeaves().head() instanceof LocalRelation;
  }

  /** Whether as many rows of these columns are surely small, which takes values of a known size. */
  private boolean isSmall(List<Attribute> columns) {
    long threshold = SQLConf.get().autoBroadcastJoinThreshold();
    long width = 16;
    for (Attribute column : columns) {
      width +=
          UnsafeRow.isFixedLength(column.dataType())
              ? 8
              : column.dataType() instanceof AtomicType ? 128 : 1 << 14;
    }
    return threshold >= 0 && count <= Math.max(threshold, BROADCAST_BYTES) / width;
  }

  private static LogicalPlan join(
      LogicalPlan left, LogicalPlan right, String type, Expression on, boolean broadcastsRight) {
    HintInfo broadcast = new HintInfo(Option.<JoinStrategyHint>apply(BROADCAST$.MODULE$));
    return new Join(
        left,
        right,
        JoinType.apply(type),
        Option.apply(on),
        new JoinHint(Option.empty(), Option.apply(broadcastsRight ? broadcast : null)));
  }
}
