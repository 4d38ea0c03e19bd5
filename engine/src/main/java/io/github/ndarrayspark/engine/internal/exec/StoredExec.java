package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.DataType;

/** What the plans that read tiles themselves share, and what a Scala case class would give them. */
public abstract class StoredExec extends SparkPlan {
  private final List<Attribute> output;
  private final List<SparkPlan> children;
  private TileMetrics metrics;

  protected StoredExec(List<Attribute> output, List<SparkPlan> children) {
    this.output = output;
    this.children = children;
  }

  /** A copy with other children. */
  protected abstract SparkPlan with(List<SparkPlan> others);

  /** What it does, for EXPLAIN. */
  protected abstract String explanation();

  protected final List<Attribute> columns() {
    return output;
  }

  protected final List<DataType> types() {
    return output.stream().map(Attribute::dataType).toList();
  }

  protected final synchronized TileMetrics tileMetrics() {
    metrics = metrics == null ? TileMetrics.create(sparkContext()) : metrics;
    return metrics;
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return Scala.seq(output);
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet();
  }

  /** It reads its children's rows whole, so that Spark leaves none of their columns out. */
  @Override
  public AttributeSet references() {
    return inputSet();
  }

  @Override
  public boolean supportsColumnar() {
    return true;
  }

  @Override
  public scala.collection.immutable.Map<String, SQLMetric> metrics() {
    return tileMetrics().toScala();
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return new ColumnarToRowExec(this).execute();
  }

  @Override
  public String simpleString(int maxFields) {
    return "%s %s %s".formatted(nodeName(), output, explanation());
  }

  @Override
  public String verboseStringWithOperatorId() {
    return "%s\nOutput: %s\nTiles: %s\n".formatted(formattedNodeName(), output, explanation());
  }

  @Override
  public scala.collection.immutable.List<SparkPlan> children() {
    return Scala.seq(children);
  }

  @SuppressWarnings("MissingOverride") // This is the signature under Scala 2.12.
  public SparkPlan withNewChildrenInternal(scala.collection.IndexedSeq<SparkPlan> others) {
    return with(Scala.list(others));
  }

  @SuppressWarnings("MissingOverride") // And this under Scala 2.13.
  public SparkPlan withNewChildrenInternal(
      scala.collection.immutable.IndexedSeq<SparkPlan> others) {
    return with(Scala.list(others));
  }

  @Override
  public SparkPlan makeCopy(Object[] elements) {
    return with(
        Scala.list((scala.collection.Iterable<?>) elements[0]).stream()
            .map(SparkPlan.class::cast)
            .toList());
  }

  @Override
  public SparkPlan clone() {
    SparkPlan copy = with(children.stream().map(SparkPlan::clone).toList());
    copy.copyTagsFrom(this);
    return copy;
  }

  /** Spark would look the fields up by Scala reflection. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"}) // The JSON class differs between Spark versions.
  public scala.collection.immutable.List jsonFields() {
    return Scala.seq(List.of());
  }

  @Override
  public int productArity() {
    return 1;
  }

  @Override
  public Object productElement(int index) {
    return children();
  }

  @Override
  public boolean canEqual(Object other) {
    return getClass().isInstance(other);
  }
}
