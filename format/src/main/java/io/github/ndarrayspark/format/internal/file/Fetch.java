package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.wasm.AttachedEncoding;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Reads a set of tile columns together, in few byte ranges, all started at once. */
public final class Fetch {
  /** A request to an object store costs about as long as receiving this many bytes. */
  private static final int REMOTE_GAP = 256 << 10;

  private static final int REMOTE_RANGE = 8 << 20;
  private static final int LOCAL_GAP = 256;

  /** Small enough not to be a huge object to the garbage collector. */
  private static final int LOCAL_RANGE = 400 << 10;

  /** Wider gaps are read too, up to {@link #SPARE_BYTES}, if that leaves only so many requests. */
  private static final int FEW_REQUESTS = 3;

  private static final int SPARE_BYTES = 4 << 20;

  private final TileFiles files;
  private final Map<TileFile, TreeMap<Long, Integer>> wanted = new HashMap<>();
  private final Map<TileFile, TreeMap<Long, CompletableFuture<byte[]>>> started = new HashMap<>();
  private long bytes;

  public Fetch(TileFiles files) {
    this.files = files;
  }

  public void want(Tile tile, int column) {
    int size = tile.bytes(column);
    if (size > 0
        && wanted
                .computeIfAbsent(tile.file(), file -> new TreeMap<>())
                .put(tile.offset(column), size)
            == null) {
      bytes += size;
    }
  }

  /** How many bytes are wanted so far. */
  public long bytes() {
    return bytes;
  }

  public void start() {
    wanted.forEach(this::start);
  }

  /** The values of a column that was wanted and has bytes. Waits for them. */
  EncodedArray encoded(Tile tile, int column) {
    long offset = tile.offset(column);
    if (!wanted.containsKey(tile.file()) || !wanted.get(tile.file()).containsKey(offset)) {
      throw new IllegalStateException("Column " + column + " of a tile was not fetched");
    }
    Map.Entry<Long, CompletableFuture<byte[]>> range = started.get(tile.file()).floorEntry(offset);
    byte[] read = Requests.await(range.getValue());
    try {
      DType type = Cells.typeOf(files.schema(), column);
      return Blobs.view(
          read,
          (int) (offset - range.getKey()),
          tile.bytes(column),
          type,
          tile.cells(),
          AttachedEncoding.of(files.schema(), column, files.storage()));
    } catch (RuntimeException e) {
      throw tile.file().damaged(e);
    }
  }

  private void start(TileFile file, NavigableMap<Long, Integer> blobs) {
    boolean local = files.storage().isLocal();
    long widestGap = local ? LOCAL_GAP : widestRemoteGap(blobs);
    long from = blobs.firstKey();
    long to = from;
    for (Map.Entry<Long, Integer> blob : blobs.entrySet()) {
      long end = blob.getKey() + blob.getValue();
      if (to > from
          && (blob.getKey() - to > widestGap
              || end - from > (local ? LOCAL_RANGE : REMOTE_RANGE))) {
        request(file, from, to);
        from = blob.getKey();
      }
      to = end;
    }
    request(file, from, to);
  }

  private static long widestRemoteGap(NavigableMap<Long, Integer> blobs) {
    long[] gaps = new long[blobs.size()];
    long end = blobs.firstKey();
    int count = 0;
    for (Map.Entry<Long, Integer> blob : blobs.entrySet()) {
      gaps[count++] = blob.getKey() - end;
      end = blob.getKey() + blob.getValue();
    }
    Arrays.sort(gaps);
    int bridged = Math.max(1, gaps.length + 1 - FEW_REQUESTS);
    boolean affordable = Arrays.stream(gaps, 0, bridged).sum() <= SPARE_BYTES;
    return affordable ? Math.max(REMOTE_GAP, gaps[bridged - 1]) : REMOTE_GAP;
  }

  private void request(TileFile file, long from, long to) {
    DataFile entry = file.entry();
    files.counters().addBytesRead(to - from);
    started
        .computeIfAbsent(file, key -> new TreeMap<>())
        .put(from, files.storage().readAsync(entry.path(), entry.size(), from, (int) (to - from)));
  }
}
