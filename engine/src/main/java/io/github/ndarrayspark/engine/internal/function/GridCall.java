package io.github.ndarrayspark.engine.internal.function;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/**
 * A {@link GridFunction} in a logical plan. Only the engine can run it.
 *
 * <p>Its first child gives an array's dimensions and then the attributes wanted. A sample has a
 * second: the points, followed by their place along each dimension that they name.
 */
public final class GridCall extends LogicalPlan implements Serializable {
  private final transient GridFunction function;
  private final List<Attribute> output;
  private final List<LogicalPlan> children;
  private final long rows;

  /** The coordinates that were found to occur in a scan, which copies of this node share. */
  private final transient Map<Object, Vector> found;

  /** Takes about how many rows it gives for each row of a second child, or else in all. */
  public GridCall(
      GridFunction function, List<Attribute> output, List<LogicalPlan> children, long rows) {
    this(function, output, children, rows, new java.util.concurrent.ConcurrentHashMap<>());
  }

  private GridCall(
      GridFunction function,
      List<Attribute> output,
      List<LogicalPlan> children,
      long rows,
      Map<Object, Vector> found) {
    this.function = function;
    this.output = output;
    this.children = children;
    this.rows = rows;
    this.found = found;
  }

  public GridFunction function() {
    return function;
  }

  /** Finds some coordinates unless they are known. */
  public Vector coordinates(Object key, Supplier<Vector> search) {
    Vector known = found.get(key);
    if (known == null) {
      known = search.get();
      found.put(key, known);
    }
    return known;
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return Scala.seq(output);
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet();
  }

  /** It takes its children's columns by position, so none may be left out. */
  @Override
  public AttributeSet references() {
    return inputSet();
  }

  /** Spark would take it for no larger than its children, and might broadcast it. */
  @Override
  public org.apache.spark.sql.catalyst.plans.logical.Statistics stats() {
    double each =
        children.size() == 1
            ? 1
            : children.get(1).stats().sizeInBytes().toDouble()
                / children.get(1).schema().defaultSize();
    double bytes = Math.max(1, each) * (double) rows * (8 + schema().defaultSize());
    return CaseClasses.create(
        org.apache.spark.sql.catalyst.plans.logical.Statistics.class,
        scala.math.BigInt.apply((long) Math.max(1, bytes)));
  }

  @Override
  public String simpleString(int maxFields) {
    return "GridCall " + function.getClass().getSimpleName() + " " + output;
  }

  @Override
  public String verboseString(int maxFields) {
    return simpleString(maxFields);
  }

  @Override
  public scala.collection.immutable.List<LogicalPlan> children() {
    return Scala.seq(children);
  }

  @SuppressWarnings("MissingOverride") // This is the signature under Scala 2.12.
  public LogicalPlan withNewChildrenInternal(scala.collection.IndexedSeq<LogicalPlan> others) {
    return with(Scala.list(others));
  }

  @SuppressWarnings("MissingOverride") // And this under Scala 2.13.
  public LogicalPlan withNewChildrenInternal(
      scala.collection.immutable.IndexedSeq<LogicalPlan> others) {
    return with(Scala.list(others));
  }

  @Override
  public LogicalPlan makeCopy(Object[] elements) {
    return with(
        Scala.list((scala.collection.Iterable<?>) elements[0]).stream()
            .map(LogicalPlan.class::cast)
            .toList());
  }

  @Override
  public LogicalPlan clone() {
    LogicalPlan copy = with(children.stream().map(LogicalPlan::clone).toList());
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
    return other instanceof GridCall;
  }

  /** The ids of the output are left out, so that a cached result serves an equal call. */
  @Override
  public boolean equals(Object other) {
    return other instanceof GridCall call
        && Objects.equals(function, call.function)
        && children.equals(call.children);
  }

  @Override
  public int hashCode() {
    return children.hashCode();
  }

  private LogicalPlan with(List<LogicalPlan> others) {
    return new GridCall(function, output, others, rows, found);
  }
}
