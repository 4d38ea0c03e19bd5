package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.interchange.internal.base.Recent;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Chunks that are each a file, or that are gathered in shards. An absent one holds the fill. */
final class ZarrChunks implements ChunkStore {
  private static final int OPEN_SHARDS = 8;

  private final ZarrFiles storage;
  private final String folder;
  private final long[] shape;
  private final ChunkKeys keys;
  private final ChunkLayout layout;
  private final ShardIndex shards;
  private final Object fill;

  /** Describes an array, whose {@code shards} is null unless it has them. */
  ZarrChunks(
      ZarrFiles storage,
      String folder,
      long[] shape,
      ChunkKeys keys,
      ChunkLayout layout,
      ShardIndex shards,
      Object fill) {
    this.storage = storage;
    this.folder = folder;
    this.shape = shape;
    this.keys = keys;
    this.layout = layout;
    this.shards = shards;
    this.fill = fill;
    chunkBytes(storage.name(folder));
  }

  @Override
  public Element element() {
    return layout.element();
  }

  @Override
  public long[] chunkShape() {
    return layout.shape();
  }

  @Override
  public Object fill() {
    return fill;
  }

  @Override
  public Reader open(Configuration conf) {
    return new ChunkReader(storage.open(conf));
  }

  private final class ChunkReader implements Reader {
    private final ZarrFiles.Session session;
    private final Recent<String, Optional<Shard>> open =
        new Recent<>(OPEN_SHARDS, shard -> shard.ifPresent(each -> each.file.close()));
    private long bytesRead;

    ChunkReader(ZarrFiles.Session session) {
      this.session = session;
      long[] chunk = chunkShape();
      session.expect(
          folder,
          IntStream.range(0, shape.length)
              .mapToDouble(axis -> Math.ceil((double) shape[axis] / (double) chunk[axis]))
              .reduce(1, (a, b) -> a * b));
    }

    @Override
    public Optional<Object> chunk(long[] index) {
      String key = ZarrFiles.key(folder, keys.of(shards == null ? index : shards.shardOf(index)));
      String name = storage.name(key);
      Optional<byte[]> stored =
          shards == null
              ? session.read(key)
              : open.get(key, () -> session.parts(key).map(Shard::new))
                  .flatMap(shard -> shard.chunk(index, name));
      stored.ifPresent(bytes -> bytesRead += bytes.length);
      return stored.map(bytes -> layout.decode(bytes, name));
    }

    @Override
    public long bytesRead() {
      return bytesRead;
    }

    @Override
    public void close() {
      try (session) {
        open.clear();
      }
    }
  }

  private final class Shard {
    private final ZarrFiles.Parts file;
    private long[] table;

    Shard(ZarrFiles.Parts file) {
      this.file = file;
    }

    Optional<byte[]> chunk(long[] index, String name) {
      table = table == null ? shards.read(file, name) : table;
      return shards.chunk(file, table, index);
    }
  }
}
