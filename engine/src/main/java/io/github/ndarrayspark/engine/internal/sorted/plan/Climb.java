package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PythonFuncExpression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.plans.logical.WindowGroupLimit;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.execution.window.WindowExec;
import org.apache.spark.sql.internal.SQLConf;

/**
 * A plan from a table upwards: a pipeline as far as one can go, and then operators of Spark's that
 * keep the rows in their tasks and in their order.
 *
 * @param rest builds those operators on the pipeline; null while there are none
 */
record Climb(Pipeline pipeline, UnaryOperator<SparkPlan> rest) {
  /** Null unless the plan is made of projections, filters and windows that need no shuffle. */
  static Climb of(LogicalPlan node) {
    if (node instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof ArrayScan scan) {
      Pipeline pipeline = Pipeline.of(scan, Scala.list(node.output()));
      return pipeline == null ? null : new Climb(pipeline, null);
    }
    Climb below = isStep(node) ? of(node.children().head()) : null;
    if (below == null) {
      return null;
    } else if (node instanceof Project project) {
      return below.project(project);
    } else if (node instanceof Filter filter) {
      return below.filter(filter.condition());
    }
    // A limit of each window's rows only saves work before a shuffle.
    return node instanceof Window window ? below.window(window) : below;
  }

  /** Whether steps can still be added to the pipeline. */
  boolean isOpen() {
    return rest == null;
  }

  SparkPlan physical(SQLConf conf) {
    SparkPlan scan = new OnColumnsExec(pipeline, TableShares.of(pipeline, conf));
    return isOpen() ? scan : rest.apply(scan);
  }

  private static boolean isStep(LogicalPlan node) {
    return node instanceof Project
        || node instanceof Filter
        || node instanceof Window
        || node instanceof WindowGroupLimit;
  }

  private Climb project(Project project) {
    List<NamedExpression> list = Scala.list(project.projectList());
    Pipeline named = pipeline.knowing(list);
    Pipeline next = isOpen() ? named.project(list) : null;
    return next != null
        ? new Climb(next, null)
        : new Climb(named, rest).then(child -> new ProjectExec(project.projectList(), child));
  }

  private Climb filter(Expression condition) {
    if (condition.containsPattern(TreePattern.DYNAMIC_PRUNING_SUBQUERY())) {
      return null; // Only Spark's own scan is pruned by a join.
    }
    Pipeline next = isOpen() ? pipeline.filter(condition) : null;
    return next != null ? new Climb(next, null) : then(child -> new FilterExec(condition, child));
  }

  private Climb window(Window window) {
    List<Expression> partition = Scala.list(window.partitionSpec());
    List<SortOrder> order = Scala.list(window.orderSpec());
    boolean isServed = pipeline.order().serves(partition, order);
    boolean isWorthOneTask = isServed && (!order.isEmpty() || pipeline.order().pinned() > 0);
    Pipeline ordered = pipeline.clustered(partition);
    if (ordered == null || !(isWorthOneTask || pipeline.order().fixesFirst(partition))) {
      return null;
    }
    List<NamedExpression> ours = new ArrayList<>();
    List<NamedExpression> sparks = new ArrayList<>();
    for (NamedExpression each : Scala.list(window.windowExpressions())) {
      if (((Expression) each).exists(node -> node instanceof PythonFuncExpression)) {
        return null;
      }
      (isOpen() && isServed && WindowSteps.knows(ordered, each) ? ours : sparks).add(each);
    }
    Climb next = new Climb(WindowSteps.plan(ordered, window, ours), rest);
    if (sparks.isEmpty()) {
      return next;
    }
    return next.then(
        child ->
            new ProjectExec(
                Scala.<NamedExpression>seq(Scala.list(window.output())),
                new WindowExec(
                    Scala.seq(sparks), window.partitionSpec(), window.orderSpec(), child)));
  }

  private Climb then(UnaryOperator<SparkPlan> operator) {
    return new Climb(pipeline, isOpen() ? operator : scan -> operator.apply(rest.apply(scan)));
  }
}
