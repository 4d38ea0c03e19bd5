package io.github.ndarrayspark.format.internal.file;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Opens the data files of one array. Files never change, so the JVM keeps recent indexes. */
public final class TileFiles {
  private static final long CACHE_BYTES =
      Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16);
  private static final Cache<Key, CompletableFuture<TileFile>> CACHE =
      Caffeine.newBuilder()
          .maximumWeight(CACHE_BYTES)
          .weigher(
              (Key key, CompletableFuture<TileFile> index) ->
                  (int) Math.min(key.weight(), CACHE_BYTES / 2))
          .executor(Runnable::run)
          .build();

  private final Storage storage;
  private final ArraySchema schema;

  /** What a cached index depends on: the names of the attributes, here and in files. */
  private final String attributes;

  private final ReadCounters counters = new ReadCounters();

  /** An index keeps the schema that opened it, whose domains number the cells. */
  private record Key(
      String location,
      int checksum,
      long systemTime,
      int columns,
      String attributes,
      List<Long> domains,
      long weight) {}

  public TileFiles(Storage storage, ArraySchema schema) {
    this.storage = storage;
    this.schema = schema;
    this.attributes =
        schema.attributes().stream()
            .map(field -> field.name() + "\0" + field.storedName() + "\0" + field.type())
            .collect(Collectors.joining("\0"));
  }

  /** Forgets every index, so that the next read is a cold one. */
  public static void clearCache() {
    CACHE.invalidateAll();
  }

  public Storage storage() {
    return storage;
  }

  public ArraySchema schema() {
    return schema;
  }

  public ReadCounters counters() {
    return counters;
  }

  public TileFile open(DataFile file) {
    return Requests.await(start(file));
  }

  /** Starts to read an index that {@link #open} will be asked for. */
  public void prefetch(DataFile file) {
    if (!storage.isLocal()) {
      CompletableFuture<TileFile> unused = start(file);
    }
  }

  /** No cell's number depends on where the first dimension ends, so appends keep indexes cached. */
  private List<Long> domains() {
    List<Long> bounds = new ArrayList<>();
    for (int axis = 0; axis < schema.rank(); axis++) {
      long[] ends = Growth.bounds(schema.dimensions().get(axis));
      bounds.add(ends[0]);
      bounds.add(axis == 0 ? 0 : ends[1]);
    }
    return bounds;
  }

  private CompletableFuture<TileFile> start(DataFile file) {
    String location = storage.resolve(file.path());
    int size = Math.toIntExact(file.size() - file.indexOffset());
    long weight = 8L * size + 400L * file.tiles();
    Key key =
        new Key(
            location,
            file.indexChecksum(),
            file.minSystemTime(),
            file.columns(),
            attributes,
            domains(),
            weight);
    CompletableFuture<TileFile> opened = new CompletableFuture<>();
    CompletableFuture<TileFile> known =
        CACHE
            .asMap()
            .merge(key, opened, (old, fresh) -> old.isCompletedExceptionally() ? fresh : old);
    if (known != opened) {
      return known;
    }
    counters.addBytesRead(size);
    CompletableFuture<TileFile> unused =
        CompletableFuture.completedFuture(file.path())
            .thenCompose(path -> storage.readAsync(path, file.size(), file.indexOffset(), size))
            .thenApply(bytes -> new TileFile(file, location, schema, bytes))
            .whenComplete(
                (index, failure) -> {
                  if (failure == null) {
                    opened.complete(index);
                  } else {
                    opened.completeExceptionally(failure);
                  }
                });
    return opened;
  }
}
