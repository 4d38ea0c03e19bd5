package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.execution.PlanLater;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.internal.SQLConf;

/**
 * Plans queries over tables without dimensions. Factors run on stored levels, and windows and
 * aggregates that go by the sort columns run in the table's own order, with no shuffle or sort.
 */
public final class TablePlanner {
  /**
   * An aggregation is shuffled after all if whole keys would leave it this many times fewer tasks.
   */
  private static final int MOST_TASKS_LOST = 4;

  private final SparkSession spark;

  public TablePlanner(SparkSession spark) {
    this.spark = spark;
  }

  /** Null if the plan is not over such a table, or gains nothing here. */
  public SparkPlan plan(LogicalPlan plan) {
    if (plan instanceof Aggregate aggregate) {
      return aggregate(aggregate);
    }
    Climb climb = Climb.of(plan);
    boolean gains =
        climb != null && climb.pipeline().gains() && (climb.isOpen() || plan instanceof Window);
    return gains ? climb.physical(conf()) : null;
  }

  /** Spark's own aggregation, with its input and perhaps its first half replaced. */
  private SparkPlan aggregate(Aggregate aggregate) {
    Climb input = Climb.of(aggregate.child());
    if (input == null) {
      return null;
    }
    List<Expression> keys = Scala.list(aggregate.groupingExpressions());
    Pipeline clustered = keys.isEmpty() ? null : input.pipeline().clustered(keys);
    boolean isClustered = clustered != null && keepsTasksBusy(input.pipeline(), clustered);
    Climb chosen = isClustered ? new Climb(clustered, input.rest()) : input;
    SparkPlan whole = spark.sessionState().planner().Aggregation().apply(aggregate).head();
    return replaceInput(whole, chosen, isClustered);
  }

  /** Null if nothing is gained. */
  private SparkPlan replaceInput(SparkPlan node, Climb input, boolean isClustered) {
    if (node instanceof PlanLater) {
      return isClustered ? input.physical(conf()) : null;
    }
    SparkPlan child = node.children().head();
    if (child instanceof PlanLater
        && input.isOpen()
        && node instanceof BaseAggregateExec partial
        && (isClustered || partial.groupingExpressions().isEmpty())) {
      Pipeline bars = BarSteps.plan(input.pipeline(), partial);
      if (bars != null && bars.gains()) {
        return new Climb(bars, null).physical(conf());
      }
    }
    SparkPlan replaced = replaceInput(child, input, isClustered);
    return replaced == null ? null : node.withNewChildren(Scala.seq(List.of(replaced)));
  }

  private boolean keepsTasksBusy(Pipeline before, Pipeline clustered) {
    ArrayScan scan = before.scan();
    return before.spread() == clustered.spread()
        || TableShares.of(clustered, conf()).tasks().size() * MOST_TASKS_LOST
            > scan.plan().tasks(scan.array().parallelism());
  }

  private SQLConf conf() {
    return spark.sessionState().conf();
  }
}
