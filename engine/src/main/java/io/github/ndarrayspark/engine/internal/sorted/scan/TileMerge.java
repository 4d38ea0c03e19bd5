package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Piece;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.engine.internal.sorted.scan.SortedTiles.Cursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;

/** Merges sorted tiles. One that nothing else falls within is handed on as it was decoded. */
final class TileMerge implements RowBlocks {
  /** A tile below this share of a batch is joined with its neighbours. */
  private static final int SMALL_SHARE = 8;

  /** A batch draws on spent tiles of at most so many times its rows, as they stay in memory. */
  private static final int MOST_SPENT = 4;

  private final SortedTiles tiles;
  private final int width;
  private final PriorityQueue<Cursor> cursors = new PriorityQueue<>();
  private final Arena.Pool pool = new Arena.Pool();

  /** The batches that the next one draws on, each giving consecutive rows. */
  private final IdentityHashMap<RowBlock, Source> sources = new IdentityHashMap<>();

  private final Source[] sourceOfRow;
  private final int batchRows;
  private int count;

  private static final class Source {
    final RowBlock batch;
    final int from;
    int to;

    /** Where its next row lies once all sources are laid end to end. */
    int next;

    Source(RowBlock batch, int from) {
      this.batch = batch;
      this.from = from;
      batch.arena().retain();
    }
  }

  /** Gives the first so many columns of the tiles' batches. */
  TileMerge(SortedTiles tiles, int width, int batchRows) {
    this.batchRows = batchRows;
    this.sourceOfRow = new Source[batchRows];
    this.tiles = tiles;
    this.width = width;
  }

  @Override
  public RowBlock next() {
    for (int spent = 0; count < batchRows && spent < MOST_SPENT * batchRows && openNeeded(); ) {
      Cursor first = cursors.remove();
      RowBlock batch = first.batch;
      int end = runEnd(first);
      boolean isWhole = first.row == 0 && end == batch.rows() && end >= batchRows / SMALL_SHARE;
      if (isWhole && count > 0) {
        cursors.add(first);
        break;
      } else if (isWhole) {
        RowBlock whole =
            new RowBlock(batch.columns().subList(0, width), end, batch.arena().retain());
        moveTo(first, end);
        return whole;
      }
      end = Math.min(end, first.row + batchRows - count);
      Source source = sources.computeIfAbsent(batch, key -> new Source(batch, first.row));
      source.to = end;
      Arrays.fill(sourceOfRow, count, count + end - first.row, source);
      count += end - first.row;
      spent += end == batch.rows() ? end : 0;
      moveTo(first, end);
    }
    return count == 0 ? null : assemble();
  }

  /** Opens every tile that may hold the next row, and returns whether there is one. */
  private boolean openNeeded() {
    for (Keys least = tiles.least(); least != null; least = tiles.least()) {
      Cursor first = cursors.peek();
      if (first != null && first.keys.compare(first.row, least, 0) < 0) {
        break;
      }
      cursors.add(tiles.openNext());
    }
    return !cursors.isEmpty();
  }

  /** Where the rows end that come before those of all other tiles. */
  private int runEnd(Cursor first) {
    int end = first.batch.rows();
    Cursor second = cursors.peek();
    if (second != null) {
      end = first.keys.runEnd(first.row, end, second.keys, second.row);
    }
    Keys least = tiles.least();
    return least == null ? end : first.keys.runEnd(first.row, end, least, 0);
  }

  private void moveTo(Cursor cursor, int row) {
    cursor.row = row;
    if (row < cursor.batch.rows() || cursor.advance()) {
      cursors.add(cursor);
    }
  }

  private RowBlock assemble() {
    List<Source> all = List.copyOf(sources.values());
    int total = 0;
    for (Source source : all) {
      source.next = total;
      total += source.to - source.from;
    }
    int[] order = new int[count];
    for (int row = 0; row < count; row++) {
      order[row] = sourceOfRow[row].next++;
    }
    Arena arena = pool.take();
    List<Series> columns = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      List<Piece> pieces = new ArrayList<>();
      for (Source source : all) {
        pieces.add(new Piece(source.batch.column(column), source.from, source.to));
      }
      columns.add(SeriesFactory.copy(SeriesFactory.splice(pieces), order, arena));
    }
    all.forEach(source -> source.batch.arena().release());
    sources.clear();
    count = 0;
    return new RowBlock(columns, order.length, arena);
  }
}
