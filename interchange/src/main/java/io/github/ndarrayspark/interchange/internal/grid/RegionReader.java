package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.Recent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Assembles any region of a variable from its chunks, keeping the latest chunks decoded. */
public final class RegionReader implements AutoCloseable {
  private static final int CACHE_ENTRY_BYTES = 256;

  private final Element element;
  private final long[] chunkShape;
  private final Object fill;
  private final ChunkStore.Reader chunks;
  private final Recent<List<Long>, Optional<Object>> cache;

  /** Opens a variable. The cache always holds one chunk, even if that exceeds its size. */
  public RegionReader(ChunkStore storage, Configuration conf, long cacheBytes) {
    this.element = storage.element();
    this.chunkShape = storage.chunkShape();
    this.fill = storage.fill();
    this.cache =
        new Recent<>(cacheBytes / (storage.chunkBytes("The file") + (long) CACHE_ENTRY_BYTES));
    this.chunks = storage.open(conf);
  }

  /** The cells of a region that is not empty, as an {@link Element} buffer in row-major order. */
  public Object read(Hyperslab region) {
    Hyperslab grid = region;
    for (int axis = 0; axis < region.rank(); axis++) {
      long size = chunkShape[axis];
      grid = grid.with(axis, region.start(axis) / size, (region.stop(axis) - 1) / size + 1);
    }
    Object target = element.allocate((int) region.cells());
    long[] index = grid.origin();
    do {
      copyChunk(index, region, target);
    } while (grid.advance(index, grid.rank()));
    return target;
  }

  public long bytesRead() {
    return chunks.bytesRead();
  }

  @Override
  public void close() {
    chunks.close();
  }

  private void copyChunk(long[] index, Hyperslab region, Object target) {
    long[] origin = new long[index.length];
    Arrays.setAll(origin, axis -> index[axis] * chunkShape[axis]);
    Hyperslab chunk = Hyperslab.whole(chunkShape).plus(origin);
    Hyperslab shared = chunk.intersect(region);
    // Trailing axes that both layouts hold whole join the run that is copied at once.
    int outer = region.rank();
    int run = 1;
    for (boolean whole = true; whole && outer > 0; ) {
      outer--;
      run *= (int) shared.length(outer);
      whole =
          shared.length(outer) == region.length(outer) && region.length(outer) == chunkShape[outer];
    }
    Optional<Object> stored =
        cache.get(Arrays.stream(index).boxed().toList(), () -> chunks.chunk(index));
    Object source = stored.isPresent() ? stored.get() : element.repeat(fill, run);
    long[] position = shared.origin();
    do {
      int from = stored.isPresent() ? (int) chunk.offset(position) : 0;
      element.copy(source, from, target, (int) region.offset(position), run);
    } while (shared.advance(position, outer));
  }
}
