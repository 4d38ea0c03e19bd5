package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.engine.internal.exec.StoredExec;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.RangePartitioning;
import org.apache.spark.sql.catalyst.plans.physical.SinglePartition$;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Runs a pipeline over a table, and tells Spark how its rows are spread and ordered. */
final class OnColumnsExec extends StoredExec {
  private final transient Pipeline pipeline;
  private final transient TableShares shares;

  OnColumnsExec(Pipeline pipeline, TableShares shares) {
    this(pipeline, shares, pipeline.output());
  }

  private OnColumnsExec(Pipeline pipeline, TableShares shares, List<Attribute> output) {
    super(output, List.of());
    this.pipeline = pipeline;
    this.shares = shares;
  }

  @Override
  public Partitioning outputPartitioning() {
    if (pipeline == null || pipeline.spread() == Pipeline.Spread.ANYHOW) {
      return super.outputPartitioning();
    } else if (shares.tasks().size() == 1) {
      return SinglePartition$.MODULE$;
    }
    SortOrder first = orderAt(0);
    return first == null
        ? super.outputPartitioning()
        : new RangePartitioning(Scala.seq(List.of(first)), shares.tasks().size());
  }

  @Override
  public scala.collection.immutable.List<SortOrder> outputOrdering() {
    List<SortOrder> orders = new ArrayList<>();
    for (int position = 0; pipeline != null && position < shares.read().keys().size(); position++) {
      SortOrder order = orderAt(position);
      if (order != null) {
        orders.add(order);
      } else if (position >= pipeline.order().pinned()) {
        break;
      }
    }
    return Scala.seq(orders);
  }

  @Override
  public RDD<ColumnarBatch> doExecuteColumnar() {
    tileMetrics().addPruned(pipeline.scan().plan());
    PipelineTask task =
        new PipelineTask(
            pipeline.scan().array().forTasks(),
            shares.read(),
            pipeline.steps(),
            types(),
            tileMetrics());
    return Transport.parallelize(sparkContext(), shares.tasks(), shares.tasks().size())
        .flatMap(task)
        .rdd();
  }

  @Override
  public String nodeName() {
    return "OnColumns";
  }

  /** Equal plans let Spark compute a shuffle, a broadcast or a subquery once. */
  @Override
  public SparkPlan doCanonicalize() {
    List<Attribute> numbered = new ArrayList<>();
    for (Attribute each : columns()) {
      numbered.add((Attribute) each.withExprId(ExprId.apply(numbered.size())).canonicalized());
    }
    return new OnColumnsExec(pipeline, shares, numbered);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof OnColumnsExec that && identity().equals(that.identity());
  }

  @Override
  public int hashCode() {
    return columns().hashCode();
  }

  private List<Object> identity() {
    return pipeline == null
        ? List.of(columns())
        : List.of(columns(), pipeline.scan(), pipeline.steps(), pipeline.spread());
  }

  /** The order by the output that is the sort column at a position, or null if none is. */
  private SortOrder orderAt(int position) {
    return columns().stream()
        .filter(each -> new KnownOrder.Key(position, true).equals(pipeline.order().keyOf(each)))
        .findFirst()
        .map(
            each ->
                new SortOrder(each, Ascending$.MODULE$, NullsFirst$.MODULE$, Scala.seq(List.of())))
        .orElse(null);
  }

  @Override
  protected SparkPlan with(List<SparkPlan> none) {
    return new OnColumnsExec(pipeline, shares, columns());
  }

  @Override
  protected String explanation() {
    if (pipeline == null) {
      return "";
    }
    String scan = shares.read().keys().isEmpty() ? "Scan" : "OrderedScan";
    return Stream.concat(
            Stream.of(
                "%s(%s, %s)"
                    .formatted(scan, pipeline.scan().array(), pipeline.scan().description())),
            pipeline.steps().stream().map(Step::describe).filter(text -> !text.isEmpty()))
        .collect(Collectors.joining(" > "));
  }
}
