package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.select.Constructors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import scala.Option;

/** Under the QuestDB dialect, lifts the arrays of a UNION to the highest rank in their column. */
final class LiftUnions {
  private LiftUnions() {}

  static LogicalPlan resolve(LogicalPlan plan) {
    if (!(plan instanceof Union union)
        || union.resolved()
        || union.byName()
        || !union.childrenResolved()
        || Dialect.ofCall() != Dialect.QUESTDB) {
      return plan;
    }
    List<LogicalPlan> branches = Scala.list(union.children());
    int[] ranks = new int[branches.get(0).output().size()];
    for (LogicalPlan branch : branches) {
      List<Attribute> columns = Scala.list(branch.output());
      if (columns.size() != ranks.length) {
        return plan;
      }
      Arrays.setAll(
          ranks, i -> Math.max(ranks[i], ArrayLayout.of(columns.get(i).dataType()).rank()));
    }
    return union.withNewChildren(
        Scala.seq(branches.stream().map(branch -> lift(branch, ranks)).toList()));
  }

  private static LogicalPlan lift(LogicalPlan branch, int[] ranks) {
    List<Attribute> columns = Scala.list(branch.output());
    List<NamedExpression> lifted =
        IntStream.range(0, ranks.length).mapToObj(i -> lift(columns.get(i), ranks[i])).toList();
    return lifted.equals(columns) ? branch : new Project(Scala.seq(lifted), branch);
  }

  private static NamedExpression lift(Attribute column, int rank) {
    ArrayLayout layout = ArrayLayout.of(column.dataType());
    if (layout.rank() == 0 || layout.rank() == rank || layout.isUntyped()) {
      return column;
    }
    return new Alias(
        Constructors.lift(column, rank),
        column.name(),
        NamedExpression.newExprId(),
        Scala.seq(List.of()),
        Option.empty(),
        Scala.seq(List.of()));
  }
}
