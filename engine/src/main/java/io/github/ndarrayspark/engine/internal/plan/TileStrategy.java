package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.dense.DenseWrite;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.EngineSettings;
import io.github.ndarrayspark.engine.internal.exec.OnTilesExec;
import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.sorted.plan.TablePlanner;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.aggregate.AggUtils;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.AtomicType;

/**
 * Runs the largest part of a plan that is a grid on tiles. Spark offers each node from the top
 * down, so where one is declined, its children are offered next, and carry the reason for EXPLAIN.
 * Tables without dimensions are first offered to {@link TablePlanner}.
 */
public final class TileStrategy extends SparkStrategy {
  private static final TreeNodeTag<String> ROWS_ABOVE = new TreeNodeTag<>("ndarray.rowsAbove");

  private final SparkSession spark;

  public TileStrategy(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public scala.collection.immutable.List<SparkPlan> apply(LogicalPlan plan) {
    SQLConf conf = spark.sessionState().conf();
    if (plan instanceof GridCall) { // It has no other way to run, whatever the settings.
      return Scala.seq(
          List.of(
              onTiles(
                  plan,
                  new Translator(conf, limits()),
                  false,
                  plan.getTagValue(ROWS_ABOVE).getOrElse(() -> null))));
    }
    boolean isStored = plan.getTagValue(DenseWrite.WANTED).isDefined();
    if (!(isOperator(plan) || (isStored && isArray(plan)))
        || plan.isStreaming()
        || !EngineSettings.isEnabled(conf)
        || !plan.exists(TileStrategy::isArray)) {
      return Scala.seq(List.of());
    }
    String reason = plan.getTagValue(ROWS_ABOVE).getOrElse(() -> null);
    try {
      if (conf.getConfString(SQLConf.CODEGEN_FACTORY_MODE().key(), "FALLBACK")
          .equalsIgnoreCase("NO_CODEGEN")) {
        throw new Declined("code generation is off");
      }
      SparkPlan overTable = new TablePlanner(spark).plan(plan);
      if (overTable != null) {
        return Scala.seq(List.of(overTable));
      } else if (gains(plan, isStored)) {
        return Scala.seq(List.of(onTiles(plan, new Translator(conf, limits()), isStored, reason)));
      }
    } catch (Declined declined) {
      reason = plan.nodeName() + ", as " + declined.getMessage();
    }
    if (reason != null) {
      explain(plan, reason);
    }
    return Scala.seq(List.of());
  }

  private Limits limits() {
    return Limits.of(spark);
  }

  private SparkPlan onTiles(
      LogicalPlan plan, Translator translator, boolean isStored, String rowsAbove) {
    Relation relation;
    if (plan instanceof Aggregate aggregate) {
      Aggregation aggregation = new Aggregation(translator, aggregate);
      if (aggregation.suitsPartial(isStored)) {
        return merged(aggregation, aggregate, rowsAbove);
      }
      relation = aggregation.complete(true);
    } else {
      relation = translator.translate(plan);
    }
    List<Attribute> output = Scala.list(plan.output());
    return rows(relation, output, output.stream().map(relation::resolve).toList(), rowsAbove);
  }

  /** Spark's own final aggregate, over partial groups from tiles. */
  private SparkPlan merged(Aggregation aggregation, Aggregate aggregate, String rowsAbove) {
    SparkPlan last =
        AggUtils.planAggregateWithoutDistinct(
                Scala.seq(aggregation.groupings),
                Scala.seq(aggregation.functions),
                Scala.seq(aggregation.results),
                planLater(aggregate.child()))
            .head();
    List<Expression> values = aggregation.partialValues();
    if (!(last.children().head() instanceof BaseAggregateExec)) {
      throw new Declined("Spark is set to aggregate in one step");
    }
    SparkPlan groups =
        rows(aggregation.partial(), Scala.list(last.children().head().output()), values, rowsAbove);
    return last.withNewChildren(Scala.seq(List.of(groups)));
  }

  /** The plan that gives a relation's values as rows. Spark assembles those that tiles cannot. */
  private SparkPlan rows(
      Relation relation, List<Attribute> output, List<Expression> values, String rowsAbove) {
    List<Attribute> given = new ArrayList<>();
    List<Expression> computed = new ArrayList<>();
    List<NamedExpression> assembled = new ArrayList<>();
    for (int i = 0; i < output.size(); i++) {
      Expression value = values.get(i);
      Attribute name = output.get(i);
      if (Schemas.toType(value.dataType()) != null) {
        given.add(name);
        computed.add(value);
        assembled.add(name);
        continue;
      }
      for (Attribute part : Scala.list(value.references().toSeq())) {
        if (!given.contains(part)) {
          given.add(part);
          computed.add(part);
        }
      }
      assembled.add(CaseClasses.create(Alias.class, value, name.name(), name.exprId()));
    }
    SparkPlan tiles =
        new OnTilesExec(
            Mapped.columns(relation.grid(), computed.stream().map(relation::formula).toList()),
            limits(),
            given,
            relation.lookups().stream().map(Lookup::table).toList(),
            relation.lookups().stream().map(lookup -> planLater(lookup.plan())).toList(),
            () -> ResultShape.of(relation, given, computed),
            rowsAbove);
    return given.equals(output) ? tiles : new ProjectExec(Scala.seq(assembled), tiles);
  }

  /**
   * Whether tiles would do better than Spark's scan. They do not where columns are merely picked to
   * be read, where a join above has the scan pruned, or where arrays and strings would be copied.
   */
  private static boolean gains(LogicalPlan plan, boolean isStored) {
    boolean computes = isStored;
    LogicalPlan node = plan;
    for (; node instanceof Project || node instanceof Filter; node = node.children().head()) {
      for (Expression expression : Scala.list(node.expressions())) {
        computes |= !(Trees.unaliased(expression) instanceof Attribute);
      }
    }
    if (!isArray(node)) {
      return isOperator(node) || node instanceof GridCall;
    }
    ArrayScan scan = (ArrayScan) ((DataSourceV2ScanRelation) node).scan();
    return computes
        && scan.plan().query().schema().rank() > 0
        && scan.limit() == Long.MAX_VALUE
        && !plan.containsPattern(TreePattern.DYNAMIC_PRUNING_SUBQUERY())
        && plan.output().forall(column -> column.dataType() instanceof AtomicType)
        && node.output().forall(column -> column.dataType() instanceof AtomicType);
  }

  private static void explain(LogicalPlan plan, String reason) {
    for (LogicalPlan child : Scala.list(plan.children())) {
      child.setTagValue(ROWS_ABOVE, reason);
      if (child instanceof DataSourceV2ScanRelation relation
          && relation.scan() instanceof ArrayScan scan
          && scan.plan().query().schema().rank() > 0) {
        scan.explainRows(reason);
      } else if (child instanceof Project || child instanceof Filter || !isOperator(child)) {
        explain(child, reason);
      }
    }
  }

  private static boolean isOperator(LogicalPlan plan) {
    return plan instanceof Project
        || plan instanceof Filter
        || plan instanceof Aggregate
        || plan instanceof Join
        || plan instanceof Window;
  }

  private static boolean isArray(LogicalPlan plan) {
    return plan instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof ArrayScan;
  }
}
