package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.interchange.internal.base.Recent;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Chunks that are each a file, or that are gathered in shards. An absent one holds the fill. */
final class ZarrChunks implements ChunkStore {
  private static final int OPEN_SHARDS = 8;

  private final String folder;
  private final ChunkKeys keys;
  private final ChunkLayout layout;
  private final ShardIndex shards;
  private final Object fill;

  /** Describes an array, whose {@code shards} is null unless it has them. */
  ZarrChunks(Path folder, ChunkKeys keys, ChunkLayout layout, ShardIndex shards, Object fill) {
    this.folder = folder.toString();
    this.keys = keys;
    this.layout = layout;
    this.shards = shards;
    this.fill = fill;
    chunkBytes(folder);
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
    return new ChunkReader(conf);
  }

  private final class ChunkReader implements Reader {
    private final Configuration conf;
    private final Recent<Path, Optional<Shard>> open =
        new Recent<>(OPEN_SHARDS, shard -> shard.ifPresent(each -> each.file.close()));
    private long bytesRead;

    ChunkReader(Configuration conf) {
      this.conf = conf;
    }

    @Override
    public Optional<Object> chunk(long[] index) {
      Path path = new Path(folder, keys.of(shards == null ? index : shards.shardOf(index)));
      Optional<byte[]> stored =
          shards == null
              ? SourceFile.openIfPresent(conf, path).map(this::readAndClose)
              : open.get(path, () -> SourceFile.openIfPresent(conf, path).map(Shard::new))
                  .flatMap(shard -> shard.chunk(index));
      stored.ifPresent(bytes -> bytesRead += bytes.length);
      return stored.map(bytes -> layout.decode(bytes, path));
    }

    private byte[] readAndClose(SourceFile file) {
      try (file) {
        return file.readAll();
      }
    }

    @Override
    public long bytesRead() {
      return bytesRead;
    }

    @Override
    public void close() {
      open.clear();
    }
  }

  private final class Shard {
    private final SourceFile file;
    private long[] table;

    Shard(SourceFile file) {
      this.file = file;
    }

    Optional<byte[]> chunk(long[] index) {
      table = table == null ? shards.read(file) : table;
      return shards.chunk(file, table, index);
    }
  }
}
