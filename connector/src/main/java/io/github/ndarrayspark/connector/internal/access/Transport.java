package io.github.ndarrayspark.connector.internal.access;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;

/**
 * Moves our values between the driver and tasks, whatever {@code spark.serializer} is.
 *
 * <p>Spark hands what is parallelized, collected, broadcast, shuffled or persisted to that
 * serializer. Kryo cannot write records, and may be told to refuse every class that the user did
 * not register. So these methods take any {@link java.io.Serializable} and show Spark only bytes.
 * Closures, partitions and accumulators need none of this.
 */
public final class Transport {
  private Transport() {}

  /** Spreads the items, in order, over so many partitions, and at least one. */
  public static <T> JavaRDD<T> parallelize(SparkContext context, List<T> items, int partitions) {
    return new Dealt<>(context, items, Math.max(1, partitions)).toJavaRDD();
  }

  /** Runs a job, and gives its items in order. It fails as {@link Jobs#run} does. */
  public static <T> List<T> collect(JavaRDD<T> items) {
    JavaRDD<byte[]> packed = items.mapPartitions(Transport::packAll);
    List<T> all = new ArrayList<>();
    for (byte[] part : Jobs.run(packed::collect)) {
      all.addAll(Transport.<List<T>>unpack(part));
    }
    return all;
  }

  /** Sends a value to each executor once. */
  public static <T> Shared<T> broadcast(SparkContext context, T value) {
    return new Shared<>(JavaSparkContext.fromSparkContext(context).broadcast(pack(value)));
  }

  /** Sends each pair to the partition of its key. Meant for few and large values. */
  public static <K, V> JavaPairRDD<K, V> shuffle(JavaPairRDD<K, V> pairs, Partitioner partitioner) {
    ShuffledRDD<K, V, V> shuffled =
        new ShuffledRDD<>(
            pairs.rdd(), partitioner, pairs.kClassTag(), pairs.vClassTag(), pairs.vClassTag());
    shuffled.setSerializer(new JavaSerializer(pairs.context().getConf()));
    return JavaPairRDD.fromRDD(shuffled, pairs.kClassTag(), pairs.vClassTag());
  }

  /** A value as bytes, which every serializer takes: for persisting, say. */
  public static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The value that {@link #pack} was given. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T> T unpack(byte[] bytes) {
    // The stream finds classes through its caller's loader, which is that of our jar.
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The driver and the executors run different jars.", e);
    }
  }

  private static Iterator<byte[]> packAll(Iterator<?> items) {
    List<Object> all = new ArrayList<>();
    items.forEachRemaining(all::add);
    return List.of(pack(all)).iterator();
  }
}
