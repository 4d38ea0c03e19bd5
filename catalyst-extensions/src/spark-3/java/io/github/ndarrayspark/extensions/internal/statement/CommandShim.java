package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.command.RunnableCommand;
import scala.Enumeration;
import scala.collection.IndexedSeq;
import scala.collection.Seq;

/** What Scala's compiler would give a command without children. */
public abstract class CommandShim extends LogicalPlan implements RunnableCommand {
  @Override
  public final Seq<Enumeration.Value> nodePatterns() {
    return Scala.seq(List.of(TreePattern.COMMAND()));
  }

  @Override
  public final void org$apache$spark$sql$catalyst$plans$logical$Command$_setter_$nodePatterns_$eq(
      Seq<Enumeration.Value> patterns) {}

  @Override
  public final Seq<LogicalPlan> children() {
    return Scala.seq(List.of());
  }

  @Override
  public final LogicalPlan withNewChildrenInternal(IndexedSeq<LogicalPlan> children) {
    return this;
  }

  @Override
  public final org.apache.spark.sql.catalyst.plans.logical.Statistics stats() {
    return RunnableCommand.super.stats();
  }
}
