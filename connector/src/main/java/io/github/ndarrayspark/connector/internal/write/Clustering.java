package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Jobs;
import io.github.ndarrayspark.connector.internal.access.Shared;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Buckets;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.TileGrid;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.storage.StorageLevel;
import org.slf4j.LoggerFactory;
import scala.Product2;
import scala.Tuple2;
import scala.collection.mutable.ArrayBuffer;
import scala.math.Ordering;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/**
 * Runs a {@link TileJob} over batches of cells from anywhere in the array. It keeps the batches on
 * local disk, samples them, cuts them at the bounds of {@link Buckets}, and shuffles those pieces.
 * So the input is computed once, and no cell is sorted or shuffled on its own.
 */
final class Clustering {
  private static final long BYTES_PER_SAMPLE = TileJob.BATCH_BYTES / 128;
  private static final int MOST_SAMPLES = 1 << 20;
  private static final int LEAST_SAMPLES_OF_PARTITION = 128;

  /** Decoded cells take roughly this many times their stored size. */
  private static final int EXPANSION = 16;

  /** As many as Spark gives a stage. */
  private static final int ATTEMPTS = 4;

  private static final ClassTag<byte[]> BYTES = ClassTag$.MODULE$.apply(byte[].class);
  private static final ClassTag<Integer> INTEGER = ClassTag$.MODULE$.apply(Integer.class);

  private static final ClassTag<Product2<Integer, byte[]>> PIECE =
      ClassTag$.MODULE$.apply(Product2.class);

  private Clustering() {}

  /** Returns the files written. If it fails, it deletes them. */
  static List<DataFile> run(ArrayRef array, TileJob job, JavaRDD<Cells> batches) {
    for (int attempt = 1; ; attempt++) {
      try {
        return job.schema().keyColumns().length == 0
            ? write(array, job, batches)
            : cluster(array, job, batches);
      } catch (Exception e) {
        job.discardFiles(array.storage(), e);
        if (attempt == ATTEMPTS || !Jobs.couldNotRollBack(e)) {
          throw e;
        }
        LoggerFactory.getLogger(Clustering.class)
            .warn("Shuffle output was lost, so the write to {} starts again", array.name());
      }
    }
  }

  private static List<DataFile> cluster(ArrayRef array, TileJob job, JavaRDD<Cells> batches) {
    ArraySchema schema = job.schema();
    JavaRDD<byte[]> parcels = pack(schema, batches).persist(StorageLevel.DISK_ONLY());
    try {
      int most =
          Math.max(
              LEAST_SAMPLES_OF_PARTITION, MOST_SAMPLES / Math.max(1, parcels.getNumPartitions()));
      List<Buckets.Sample> samples =
          Transport.collect(parcels.mapPartitions(part -> sample(schema, part, most)));
      Buckets buckets = new Buckets(samples, TileJob.BATCH_BYTES);
      if (buckets.count() == 1 && parcels.getNumPartitions() <= 4 * array.parallelism()) {
        return write(
            array,
            job,
            parcels
                .coalesce(1)
                .mapToPair(parcel -> new Tuple2<>(0, parcel))
                .mapPartitions(part -> new Gathered(schema, part)));
      }
      long bytes = samples.stream().mapToLong(Buckets.Sample::bytes).sum();
      // Whole waves of tasks, so that no core sits out the last one.
      long waves = Math.max(1, bytes / EXPANSION / job.targetBytes() / array.parallelism());
      int tasks = (int) Math.min(buckets.count(), waves * array.parallelism());
      Shared<Buckets> shared = Transport.broadcast(array.spark().sparkContext(), buckets);
      // A task that runs again after a shuffle may batch its rows otherwise. That moves a row to
      // another bucket only where one partition's equal keys overfill a bucket.
      boolean orderMatters = buckets.dependOnLast(Integer.BYTES);
      RDD<Product2<Integer, byte[]>> pieces =
          parcels
              .rdd()
              .mapPartitionsWithIndex(new Scatter(schema, shared), false, orderMatters, PIECE);
      ShuffledRDD<Integer, byte[], byte[]> shuffled =
          new ShuffledRDD<>(pieces, new Shares(buckets.shares(tasks)), INTEGER, BYTES, BYTES);
      shuffled
          .setSerializer(new KryoSerializer(array.context().getConf()))
          .setKeyOrdering(new ByBucket());
      return write(
          array,
          job,
          JavaPairRDD.fromRDD(shuffled, INTEGER, BYTES)
              .mapPartitions(part -> new Gathered(schema, part)));
    } finally {
      parcels.unpersist(false);
    }
  }

  private static List<DataFile> write(ArrayRef array, TileJob job, JavaRDD<Cells> batches) {
    TaskStorage storage = array.forTasks();
    return Transport.collect(
        batches.mapPartitions(part -> job.run(storage.open(), part).iterator()));
  }

  private static JavaRDD<byte[]> pack(ArraySchema schema, JavaRDD<Cells> batches) {
    return batches.mapPartitionsWithIndex(
        (partition, part) -> {
          AtomicLong origin = new AtomicLong((long) partition << Integer.SIZE);
          return Stream.generate(() -> part.hasNext() ? part.next() : null)
              .takeWhile(Objects::nonNull)
              .map(cells -> new Parcel(origin.getAndIncrement(), cells).write(schema))
              .iterator();
        },
        false);
  }

  private static Iterator<Buckets.Sample> sample(
      ArraySchema schema, Iterator<byte[]> parcels, int most) {
    TileGrid grid = new TileGrid(schema);
    SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
    List<Buckets.Sample> samples = new ArrayList<>();
    long stride = BYTES_PER_SAMPLE;
    while (parcels.hasNext()) {
      Parcel parcel = Parcel.read(parcels.next(), schema);
      long length = parcel.cells().length();
      long bytes =
          Math.max(parcel.cells().byteSize(), length * TileJob.BATCH_BYTES / TileJob.BATCH_CELLS);
      long count = Math.min(length, Math.max(8, bytes / stride));
      for (long i = 0; i < count; i++) {
        int cell = (int) random.nextLong(length * i / count, length * (i + 1) / count);
        samples.add(
            new Buckets.Sample(
                grid.place(parcel.cells(), cell, parcel.tail(schema)), bytes / count));
      }
      if (samples.size() > most) {
        samples = halve(samples, random);
        stride *= 2;
      }
    }
    return samples.iterator();
  }

  private static List<Buckets.Sample> halve(List<Buckets.Sample> samples, SplittableRandom random) {
    List<Buckets.Sample> fewer = new ArrayList<>(samples.subList(0, samples.size() % 2));
    for (int i = samples.size() % 2; i < samples.size(); i += 2) {
      long bytes = samples.get(i).bytes() + samples.get(i + 1).bytes();
      int kept = random.nextLong(bytes) < samples.get(i).bytes() ? i : i + 1;
      fewer.add(new Buckets.Sample(samples.get(kept).place(), bytes));
    }
    return fewer;
  }

  /** Cuts each batch into the pieces of its buckets. */
  private static final class Scatter
      extends AbstractFunction2<
          Object,
          scala.collection.Iterator<byte[]>,
          scala.collection.Iterator<Product2<Integer, byte[]>>>
      implements Serializable {
    private final ArraySchema schema;
    private final Shared<Buckets> buckets;

    Scatter(ArraySchema schema, Shared<Buckets> buckets) {
      this.schema = schema;
      this.buckets = buckets;
    }

    @Override
    public scala.collection.Iterator<Product2<Integer, byte[]>> apply(
        Object partition, scala.collection.Iterator<byte[]> parcels) {
      return parcels.flatMap(bytes -> pieces(Parcel.read(bytes, schema)));
    }

    private scala.collection.Iterator<Product2<Integer, byte[]>> pieces(Parcel parcel) {
      ArrayBuffer<Product2<Integer, byte[]>> pieces = new ArrayBuffer<>();
      buckets
          .value()
          .scatter(
              new TileGrid(schema),
              parcel.cells(),
              parcel.tail(schema),
              (bucket, cells) ->
                  pieces.$plus$eq(
                      new Tuple2<>(bucket, new Parcel(parcel.origin(), cells).write(schema))));
      return pieces.iterator();
    }
  }

  private static final class ByBucket implements Ordering<Integer> {
    @Override
    public int compare(Integer left, Integer right) {
      return left.compareTo(right);
    }
  }

  private static final class Shares extends Partitioner {
    private final int[] shares;

    Shares(int[] shares) {
      this.shares = shares;
    }

    @Override
    public int numPartitions() {
      return shares[shares.length - 1] + 1;
    }

    @Override
    public int getPartition(Object bucket) {
      return shares[(Integer) bucket];
    }
  }

  /** Joins the pieces of each bucket, which arrive next to each other. */
  private static final class Gathered implements Iterator<Cells> {
    private final ArraySchema schema;
    private final Iterator<Tuple2<Integer, byte[]>> pieces;
    private Tuple2<Integer, byte[]> ahead;

    Gathered(ArraySchema schema, Iterator<Tuple2<Integer, byte[]>> pieces) {
      this.schema = schema;
      this.pieces = pieces;
      this.ahead = pieces.hasNext() ? pieces.next() : null;
    }

    @Override
    public boolean hasNext() {
      return ahead != null;
    }

    @Override
    public Cells next() {
      int bucket = ahead._1();
      List<byte[]> parcels = new ArrayList<>();
      while (ahead != null && ahead._1() == bucket) {
        parcels.add(ahead._2());
        ahead = pieces.hasNext() ? pieces.next() : null;
      }
      return Parcel.join(parcels, schema);
    }
  }
}
