package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.DynamicPruningSubquery;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.Cross$;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.LeftSemi$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Range;
import org.apache.spark.sql.catalyst.plans.logical.Subquery;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.read.SupportsRuntimeV2Filtering;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.IntegralType;
import scala.Option;

/**
 * Prunes an array's tiles by the keys of the smaller side of a join or an IN subquery. Spark's own
 * rule does so only when that side has a filter, and never through a cast.
 */
public final class JoinPruning extends Rule<LogicalPlan> {
  private static final Set<JoinType> DROPS_UNMATCHED_LEFT =
      Set.of(Inner$.MODULE$, Cross$.MODULE$, LeftSemi$.MODULE$, RightOuter$.MODULE$);
  private static final Set<JoinType> DROPS_UNMATCHED_RIGHT =
      Set.of(Inner$.MODULE$, Cross$.MODULE$, LeftOuter$.MODULE$);
  private static final Set<JoinType> PASSES_FILTERS = Set.of(Inner$.MODULE$, LeftSemi$.MODULE$);

  /** Runs the rule last, since a broadcast is reused only if no later rule changes its plan. */
  public static void register(SparkSession spark) {
    var experimental = spark.sessionState().experimentalMethods();
    List<Rule<LogicalPlan>> rules = Scala.list(experimental.extraOptimizations());
    if (rules.stream().noneMatch(JoinPruning.class::isInstance)) {
      rules.add(new JoinPruning());
      experimental.extraOptimizations_$eq(Scala.seq(rules));
    }
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    boolean correlated = plan instanceof Subquery subquery && subquery.correlated();
    if (correlated
        || !conf().dynamicPartitionPruningEnabled()
        || !plan.exists(JoinPruning::isArray)) {
      return plan;
    }
    return plan.transformUp(
        RuleSteps.everywhere(node -> node instanceof Join join ? prune(join) : node));
  }

  private LogicalPlan prune(Join join) {
    var equality = ExtractEquiJoinKeys.unapply(join);
    if (equality.isEmpty() || join.isStreaming()) {
      return join;
    }
    List<Expression> leftKeys = Scala.list(equality.get()._2());
    List<Expression> rightKeys = Scala.list(equality.get()._3());
    JoinType type = join.joinType();
    LogicalPlan left = join.left();
    LogicalPlan right = join.right();
    boolean leftIsSmaller = left.stats().sizeInBytes().compare(right.stats().sizeInBytes()) < 0;
    if (DROPS_UNMATCHED_RIGHT.contains(type) && leftIsSmaller) {
      right = filtered(right, rightKeys, left, leftKeys);
    } else if (DROPS_UNMATCHED_LEFT.contains(type)) {
      left = filtered(left, leftKeys, right, rightKeys);
    }
    return join.withNewChildren(Scala.seq(List.of(left, right)));
  }

  private LogicalPlan filtered(
      LogicalPlan side, List<Expression> keys, LogicalPlan other, List<Expression> otherKeys) {
    LogicalPlan result = side;
    for (int i = 0; i < keys.size(); i++) {
      int index = i;
      if (Trees.unnormalized(keys.get(i)) instanceof Attribute key) {
        // The values come from the join's own broadcast, or else the filter is dropped.
        result = above(result, key, column -> pruning(column, other, otherKeys, index, true));
      } else if (keys.get(i) instanceof Cast cast
          && cast.child() instanceof Attribute key
          && key.dataType() instanceof IntegralType
          && cast.dataType() instanceof IntegralType
          && Cast.canUpCast(key.dataType(), cast.dataType())
          && isSmall(other)
          && isRepeatable(other)) {
        Expression narrowed =
            new Cast(otherKeys.get(i), key.dataType(), Option.apply("UTC"), EvalMode.TRY());
        result = above(result, key, column -> pruning(column, other, List.of(narrowed), 0, false));
      }
    }
    return result;
  }

  /**
   * Spark wraps a floating-point key to make -0.0 equal 0.0, which an array's filters do anyway.
   */
  private static Expression pruning(
      Attribute column,
      LogicalPlan source,
      List<Expression> keys,
      int index,
      boolean onlyInBroadcast) {
    return CaseClasses.create(
        DynamicPruningSubquery.class,
        column,
        source,
        Scala.seq(keys),
        PruningShim.keyIndex(index),
        onlyInBroadcast);
  }

  /** Puts a filter right above the array that the key comes from, if only whole rows drop out. */
  private static LogicalPlan above(
      LogicalPlan node, Attribute key, Function<Attribute, Expression> condition) {
    if (node instanceof DataSourceV2ScanRelation scan) {
      return takesRuntimeFilter(scan, key) ? new Filter(condition.apply(key), scan) : node;
    }
    Attribute below = key;
    if (node instanceof Project project) {
      for (NamedExpression column : Scala.list(project.projectList())) {
        if (column.exprId().equals(key.exprId()) && column instanceof Alias alias) {
          if (!(alias.child() instanceof Attribute renamed)) {
            return node;
          }
          below = renamed;
        }
      }
    } else if (!(node instanceof Filter
        || (node instanceof Join join && PASSES_FILTERS.contains(join.joinType())))) {
      return node;
    }
    if (Scala.list(node.expressions()).stream()
        .anyMatch(part -> !part.deterministic() || prunes(part, key))) {
      return node;
    }
    Attribute source = below;
    return node.mapChildren(
        child -> child.outputSet().contains(source) ? above(child, source, condition) : child);
  }

  private static boolean prunes(Expression condition, Attribute key) {
    return condition.exists(
        part ->
            part instanceof DynamicPruningSubquery pruning
                && pruning.pruningKey().semanticEquals(key));
  }

  private static boolean isArray(LogicalPlan node) {
    return node instanceof DataSourceV2ScanRelation scan
        && scan.relation().table() instanceof ArrayTable;
  }

  private static boolean takesRuntimeFilter(DataSourceV2ScanRelation relation, Attribute key) {
    return isArray(relation)
        && relation.scan() instanceof SupportsRuntimeV2Filtering scan
        && Arrays.stream(scan.filterAttributes())
            .anyMatch(column -> column.fieldNames()[0].equals(key.name()));
  }

  private boolean isSmall(LogicalPlan plan) {
    return plan.stats().sizeInBytes().toDouble() <= (double) conf().autoBroadcastJoinThreshold();
  }

  /** Whether running the plan a second time is sure to give the same rows. */
  private static boolean isRepeatable(LogicalPlan node) {
    boolean known =
        node instanceof Project
            || node instanceof Filter
            || node instanceof Union
            || node instanceof Generate
            || node instanceof LocalRelation
            || node instanceof OneRowRelation
            || node instanceof Range
            || (node instanceof LogicalRelation relation
                && relation.relation() instanceof HadoopFsRelation);
    return known
        && node.deterministic()
        && node.subqueries().isEmpty()
        && Scala.list(node.children()).stream().allMatch(JoinPruning::isRepeatable);
  }
}
