package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.wasm.AttachedEncoding;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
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

  /** The columns of tiles that are read only when asked for. */
  private final Map<Tile, Set<Integer>> deferred = new HashMap<>();

  /** Holds the parts of one page after another. */
  private byte[] parts = new byte[0];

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

  /**
   * Wants a column of which some layers along the first dimension may do. Only a local disk answers
   * quickly enough for a page to be read piecemeal.
   */
  public void wantLayers(Tile tile, int column) {
    if (files.storage().isLocal()
        && tile.isFull()
        && tile.bytes(column) >= PageParts.START + PageParts.LEAST_BYTES
        && Words.isFixedWidth(Cells.typeOf(files.schema(), column).physical())
        && AttachedEncoding.of(files.schema(), column, files.storage()) == null) {
      deferred.computeIfAbsent(tile, key -> new HashSet<>()).add(column);
    } else {
      want(tile, column);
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
    if (isDeferred(tile, column)) {
      return view(tile, column, read(tile, offset, tile.bytes(column)), 0);
    } else if (!isWanted(tile, column)) {
      throw new IllegalStateException("Column " + column + " of a tile was not fetched");
    }
    Map.Entry<Long, CompletableFuture<byte[]>> range = started.get(tile.file()).floorEntry(offset);
    return view(tile, column, Requests.await(range.getValue()), (int) (offset - range.getKey()));
  }

  /**
   * Some values from only the parts of the page that hold them, or null if it cannot be so read.
   */
  Vector takeFromParts(Tile tile, int column, int[] positions, Scratch scratch) {
    if (!isDeferred(tile, column)) {
      return null;
    }
    long offset = tile.offset(column);
    int size = tile.bytes(column) - PageParts.START - Blobs.TRAILER;
    parts = parts.length < tile.bytes(column) ? new byte[tile.bytes(column) + size / 4] : parts;
    try {
      PageParts page =
          new PageParts((from, length) -> read(tile, offset + from, length), parts, size);
      return Codec.view(
              parts,
              PageParts.START,
              size,
              Cells.typeOf(files.schema(), column),
              tile.cells(),
              page)
          .take(positions, scratch);
    } catch (PageParts.Unchecked e) {
      return null;
    } catch (RuntimeException e) {
      throw tile.file().damaged(e);
    }
  }

  private boolean isWanted(Tile tile, int column) {
    return wanted.containsKey(tile.file())
        && wanted.get(tile.file()).containsKey(tile.offset(column));
  }

  private boolean isDeferred(Tile tile, int column) {
    return deferred.getOrDefault(tile, Set.of()).contains(column) && !isWanted(tile, column);
  }

  private byte[] read(Tile tile, long offset, int length) {
    DataFile entry = tile.file().entry();
    files.counters().addBytesRead(length);
    return files.storage().read(entry.path(), entry.size(), offset, length);
  }

  private EncodedArray view(Tile tile, int column, byte[] read, int start) {
    try {
      DType type = Cells.typeOf(files.schema(), column);
      return Blobs.view(
          read,
          start,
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
