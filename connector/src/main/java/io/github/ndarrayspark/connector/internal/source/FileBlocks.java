package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.connector.internal.dense.Slabs;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** Reads a dense source as groups of blocks that end where the tiles of an array do. */
final class FileBlocks {
  private FileBlocks() {}

  /** Nothing where the source is sparse, or where even one tile is too large to hold. */
  static Optional<JavaRDD<List<Block>>> of(
      JavaSparkContext cluster,
      Configuration conf,
      ArraySource source,
      int[] columns,
      DenseSource.Borders borders) {
    ArraySchema schema = source.schema();
    long[] chunk = source.denseChunkShape().orElse(null);
    if (chunk == null) {
      return Optional.empty();
    }
    long[] lengths =
        schema.dimensions().stream()
            .mapToLong(axis -> ((Dimension.Discrete) axis).last() + 1)
            .toArray();
    long[] tile = new long[lengths.length];
    Arrays.setAll(tile, axis -> Math.min(borders.extent()[axis], Integer.MAX_VALUE));
    long cellBytes = Slabs.cellBytes(Arrays.stream(columns).mapToObj(schema::storedType).toList());
    long budget = Slabs.budget(cluster.sc());
    long[] shape = Slabs.shape(lengths, tile, chunk, cellBytes, budget);
    if (Hyperslab.whole(shape).intersect(Hyperslab.whole(lengths)).cells() > budget / cellBytes) {
      return Optional.empty();
    }
    List<Hyperslab> slabs = Slabs.cover(lengths, borders.first(), shape);
    List<Share> shares = new ArrayList<>();
    for (Hyperslab slab : slabs) {
      Filter filter = Slabs.filter(slab);
      shares.add(new Share(source.splits(filter, 1), filter));
    }
    Broadcast<SerializableConfiguration> shared =
        cluster.broadcast(new SerializableConfiguration(conf));
    return Optional.of(
        Transport.parallelize(
                cluster.sc(), shares, Slabs.tasks(slabs, cellBytes, cluster.defaultParallelism()))
            .map(share -> share.read(shared.value().value(), columns)));
  }

  private record Share(List<SourceSplit> splits, Filter filter) implements Serializable {
    List<Block> read(Configuration conf, int[] columns) {
      List<Block> blocks = new ArrayList<>();
      for (SourceSplit split : splits) {
        try (BatchReader reader = split.open(conf, columns, filter)) {
          for (var batch = reader.next(); batch != null; batch = reader.next()) {
            blocks.add(Block.full(Slabs.box(batch.region()), batch.columns()));
          }
        }
      }
      return blocks;
    }
  }
}
