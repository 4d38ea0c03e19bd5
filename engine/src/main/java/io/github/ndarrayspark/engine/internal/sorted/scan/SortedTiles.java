package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.scan.TileView;
import io.github.ndarrayspark.format.internal.scan.TileViews;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The tiles of one task, each sorted within itself, in the order of their least possible keys.
 *
 * <p>Open tiles stay decoded up to a budget of memory. Beyond it, a tile keeps only its next few
 * rows and is read again for more, so any number of overlapping files can be merged.
 */
final class SortedTiles {
  /** Decoding takes about so many times the room of its result. */
  private static final int DECODING_ROOM = 3;

  private static final int FEWEST_ROWS = 16;

  private final TableRead read;
  private final TileFiles files;
  private final Query query;
  private final IdentityHashMap<Tile, Entry> entries = new IdentityHashMap<>();
  private final SplitReader reader;
  private final Arena.Pool decoded = new Arena.Pool();
  private final Arena.Pool kept = new Arena.Pool();
  private final long budget;
  private final long runs;
  private long wholeBytes;
  private int open;
  private ShownCells ahead;

  private record Entry(TileView view, Keys least) {}

  SortedTiles(TableRead read, TileFiles files, Query query, Split split) {
    this.read = read;
    this.budget = Math.min(read.mergeBytes(), shareOfHeap());
    this.files = files;
    this.query = query;
    this.runs = split.files().stream().map(DataFile::run).distinct().count();
    List<TileView> views =
        new ArrayList<>(new TileViews(files, query, split.rivals()).of(split.parts()));
    views.sort(Comparator.comparingLong(view -> view.tile().file().entry().minSystemTime()));
    for (TileView view : views) {
      entries.put(view.tile(), new Entry(view, least(view.tile(), entries.size())));
    }
    views.sort(
        Comparator.comparing(view -> entries.get(view.tile()).least, (a, b) -> a.compare(0, b, 0)));
    this.reader = new SplitReader(files, query, views);
    this.ahead = reader.next();
  }

  /** Keys that come after no row of the tiles not yet opened; null if there are none. */
  Keys least() {
    return ahead == null ? null : entries.get(ahead.cells().tile()).least;
  }

  Cursor openNext() {
    Cursor cursor = new Cursor(entries.get(ahead.cells().tile()));
    open++;
    cursor.load(ahead);
    ahead = reader.next();
    return cursor;
  }

  private Keys least(Tile tile, int number) {
    return new Keys(
        read.keys().stream()
            .map(
                key ->
                    SeriesFactory.of(
                        RangeFacts.least(tile.range(key), query.schema().storedType(key))))
            .toList(),
        number);
  }

  private static long shareOfHeap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() / (6L * runtime.availableProcessors());
  }

  /** A place in an open tile, of which it holds some rows. */
  final class Cursor implements Comparable<Cursor> {
    private final Entry entry;
    RowBlock batch;
    Keys keys;
    int row;

    /** How many of the tile's rows have been loaded, and how many are left. */
    private int loaded;

    private int left;
    private long bytes;

    private Cursor(Entry entry) {
      this.entry = entry;
    }

    @Override
    public int compareTo(Cursor other) {
      return keys.compare(row, other.keys, other.row);
    }

    /** Lets go of its rows, and returns whether it has loaded more. */
    boolean advance() {
      batch.arena().release();
      wholeBytes -= bytes;
      if (left == 0) {
        open--;
        return false;
      }
      load(new SplitReader(files, query, List.of(entry.view)).next());
      return true;
    }

    private void load(ShownCells cells) {
      batch = read.decode(cells, decoded.take());
      long size = batch.columns().stream().mapToLong(Series::byteSize).sum() + 1;
      int count = batch.rows() - loaded;
      bytes = DECODING_ROOM * size;
      if (loaded > 0 || (open > 2 && wholeBytes + bytes > budget / 2)) {
        long fitting = budget / 2 / Math.max(runs, open) * batch.rows() / size;
        count = (int) Math.min(count, Math.max(FEWEST_ROWS, fitting));
        bytes = 0;
        keepOnly(IntStream.range(loaded, loaded + count).toArray());
      }
      wholeBytes += bytes;
      loaded += count;
      left = cells.count() - loaded;
      row = 0;
      List<Series> columns = batch.columns();
      keys = new Keys(columns.subList(read.columns().size(), columns.size()), entry.least.tile());
    }

    private void keepOnly(int[] rows) {
      Arena arena = kept.take();
      List<Series> columns =
          batch.columns().stream().map(column -> SeriesFactory.copy(column, rows, arena)).toList();
      batch.arena().release();
      batch = new RowBlock(columns, rows.length, arena);
    }
  }
}
