package io.github.ndarrayspark.connector.internal.access;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;
import scala.collection.immutable.List$;
import scala.reflect.ClassTag$;

/** A list as an RDD. Unlike Spark's own, its partitions travel as plain parts of their tasks. */
final class Dealt<T> extends RDD<T> {
  private final transient Partition[] hands;

  private record Hand(int index, List<?> items) implements Partition {}

  Dealt(SparkContext context, List<T> items, int partitions) {
    super(context, List$.MODULE$.<Dependency<?>>empty(), ClassTag$.MODULE$.apply(Object.class));
    hands = new Partition[partitions];
    long size = items.size();
    for (int i = 0; i < partitions; i++) {
      List<T> own =
          items.subList((int) (size * i / partitions), (int) (size * (i + 1) / partitions));
      hands[i] = new Hand(i, new ArrayList<>(own));
    }
  }

  @Override
  public Partition[] getPartitions() {
    return hands;
  }

  @Override
  @SuppressWarnings({"unchecked", "deprecation"}) // Scala 2.12 has no other converter.
  public Iterator<T> compute(Partition partition, TaskContext task) {
    return scala.collection.JavaConverters.asScalaIterator(
        ((List<T>) ((Hand) partition).items()).iterator());
  }
}
