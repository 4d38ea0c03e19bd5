package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.SmallTable;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.ExistenceJoin;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/** Plans a logical join as an {@link Align}: with another grid, or with a small table. */
final class Joins {
  /** Without a key every cell meets every row, so the table must be this tiny. */
  private static final int KEYLESS_BYTES = 16 << 10;

  private final Translator translator;
  private final Join join;
  private final AttributeSet needed;

  /** One input: a grid, or the reason why it is none. */
  private record Side(LogicalPlan plan, Relation relation, Declined declined, boolean isHinted) {
    double rows() {
      return relation == null ? declined.rows : relation.cells();
    }
  }

  Joins(Translator translator, Join join, AttributeSet needed) {
    this.translator = translator;
    this.join = join;
    this.needed = needed;
  }

  /** The rows of a plan that Spark runs, as a grid without axes. */
  static Relation smallTable(LogicalPlan plan) {
    List<Attribute> columns = new ArrayList<>();
    Map<Object, Expression> meanings = new HashMap<>();
    for (Attribute output : Scala.list(plan.output())) {
      if (Schemas.toType(output.dataType()) == null) {
        throw new Declined("tiles hold no values of the type " + output.dataType().sql());
      }
      columns.add(Trees.attribute(output.name(), output.dataType(), true));
      meanings.put(output.exprId(), columns.get(columns.size() - 1));
    }
    SmallTable table =
        new SmallTable(columns.stream().map(column -> Schemas.toType(column.dataType())).toList());
    return new Relation(table, List.of(), columns, meanings, List.of(new Lookup(table, plan)));
  }

  Relation translate() {
    if (join.joinType() instanceof ExistenceJoin) {
      throw new Declined("a subquery is tested under OR, or its result is used");
    }
    Side left = side(join.left(), join.hint().leftHint());
    Side right = side(join.right(), join.hint().rightHint());
    return switch (join.joinType().sql()) {
      case "INNER", "CROSS" -> inner(left, right);
      case "LEFT OUTER" -> oriented(left, right, Align.Kind.LEFT);
      case "RIGHT OUTER" -> oriented(right, left, Align.Kind.LEFT);
      case "FULL OUTER" -> oriented(left, right, Align.Kind.FULL);
      case "LEFT SEMI" -> oriented(left, right, Align.Kind.SEMI);
      case "LEFT ANTI" -> oriented(left, right, Align.Kind.ANTI);
      default -> throw new Declined("its type is " + join.joinType());
    };
  }

  /** The side with more axes, or else far more cells, is streamed if it can be. */
  private Relation inner(Side left, Side right) {
    boolean swaps =
        left.relation == null
            || (right.relation != null
                && (right.relation.axes().size() == left.relation.axes().size()
                    ? right.rows() > 2 * left.rows()
                    : right.relation.axes().size() > left.relation.axes().size()));
    try {
      return oriented(swaps ? right : left, swaps ? left : right, Align.Kind.INNER);
    } catch (Declined first) {
      if (left.relation == null || right.relation == null) {
        throw first;
      }
      return oriented(swaps ? left : right, swaps ? right : left, Align.Kind.INNER);
    }
  }

  private Relation oriented(Side streamed, Side held, Align.Kind kind) {
    if (streamed.relation == null) {
      throw new Declined(streamed.declined.getMessage());
    }
    Pairing pairing =
        new Pairing(streamed.relation, streamed.plan, held.plan, join.condition(), kind, needed);
    boolean isSmall = kind != Align.Kind.FULL && isSmall(held, pairing.hasKeys());
    Declined reason = held.declined;
    try {
      Relation partner = held.relation != null || isSmall ? held.relation : whole(held.plan);
      if (partner != null) {
        Relation aligned = pairing.with(partner);
        Grid grid = aligned.grid();
        translator.costs.require(grid, "the sides of the join are");
        double alone = translator.costs.viaRows(streamed.relation.grid(), 0);
        if (!isSmall
            || translator.costs.of(grid)
                <= alone + translator.costs.viaRows(partner.grid(), held.rows())) {
          return aligned;
        }
      }
    } catch (Declined declined) {
      reason = declined;
    }
    if (isSmall) {
      return pairing.with(smallTable(held.plan));
    }
    throw new Declined(
        "one side of the join is not small enough to broadcast, and " + reason.getMessage());
  }

  /** Groups that Spark would best merge, kept on tiles since they are too many to broadcast. */
  private Relation whole(LogicalPlan plan) {
    if (plan instanceof Project project) {
      return Translator.project(whole(project.child()), Scala.list(project.projectList()));
    } else if (plan instanceof org.apache.spark.sql.catalyst.plans.logical.Filter filter) {
      return Translator.filter(whole(filter.child()), Trees.conjuncts(filter.condition()));
    }
    return plan instanceof Aggregate aggregate
        ? new Aggregation(translator, aggregate).complete(true)
        : translator.translate(plan);
  }

  private boolean isSmall(Side side, boolean hasKeys) {
    double bytes =
        Math.min(
            side.plan.stats().sizeInBytes().toDouble(),
            side.rows() * side.plan.schema().defaultSize());
    return hasKeys
        ? side.isHinted || bytes <= (double) translator.conf.autoBroadcastJoinThreshold()
        : bytes <= KEYLESS_BYTES;
  }

  private Side side(LogicalPlan plan, scala.Option<HintInfo> hint) {
    boolean isHinted = hint.exists(info -> info.strategy().contains(BROADCAST$.MODULE$));
    try {
      return new Side(plan, translator.translate(plan), null, isHinted);
    } catch (Declined declined) {
      return new Side(plan, null, declined, isHinted);
    }
  }
}
