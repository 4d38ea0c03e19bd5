package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Works out, from indexes alone, which tiles a query reads and what may hide their cells. */
public final class TileViews {
  private static final int INDEXES_AHEAD = 16;

  private final TileFiles files;
  private final Query query;
  private final TileSearch others;
  private final Undeleted undeleted;
  private Filter exists;
  private Filter filter;

  /** The other files are those that may hold newer versions of the cells to be read. */
  public TileViews(TileFiles files, Query query, List<DataFile> others) {
    this.files = files;
    this.query = query;
    this.others = others.isEmpty() ? null : new TileSearch(files, others);
    this.undeleted = new Undeleted(files, query.time().systemMillis());
    expect(others);
  }

  private void expect(List<DataFile> entries) {
    undeleted.expect(entries);
    exists = undeleted.and(query.time().filter());
    filter = Filters.and(List.of(query.filter(), exists));
  }

  /** The views of the parts' tiles, in stored order. */
  public List<TileView> of(List<Split.Part> parts) {
    expect(parts.stream().map(Split.Part::file).toList());
    List<TileView> views = new ArrayList<>();
    for (int i = 0, ahead = 0; i < parts.size(); i++) {
      for (; ahead < Math.min(parts.size(), i + INDEXES_AHEAD); ahead++) {
        files.prefetch(parts.get(ahead).file());
      }
      for (Tile tile : tilesOf(parts.get(i))) {
        TileView view = view(tile);
        if (view == null) {
          skip(tile);
        } else {
          views.add(view);
        }
      }
    }
    return views;
  }

  /** The views of the other files' tiles that overlap a box. */
  public List<TileView> overlapping(ColumnRange[] box) {
    if (others == null) {
      return List.of();
    }
    return others.overlapping(box, entry -> true).stream()
        .map(this::view)
        .filter(Objects::nonNull)
        .toList();
  }

  private List<Tile> tilesOf(Split.Part part) {
    List<Tile> wanted = new ArrayList<>();
    long cells = 0;
    for (Tile tile : files.open(part.file()).tiles()) {
      if (filter.narrow(tile) != Filter.Constant.NONE) {
        wanted.add(tile);
        cells += tile.cells();
      } else if (part.from() == 0) {
        skip(tile);
      }
    }
    List<Tile> share = new ArrayList<>();
    long before = 0;
    for (Tile tile : wanted) {
      double start = (double) before / (double) cells;
      if (start >= part.from() && start < part.to()) {
        share.add(tile);
      }
      before += tile.cells();
    }
    return share;
  }

  /** The tile's view, or null if it surely shows nothing. */
  private TileView view(Tile tile) {
    Filter open = filter.narrow(tile);
    if (open == Filter.Constant.NONE) {
      return null;
    }
    List<Tile> rivals = new ArrayList<>();
    if (tile.hasRepeats() && !query.schema().allowsDuplicates()) {
      rivals.add(tile);
    }
    if (others != null) {
      long run = tile.file().entry().run();
      long oldest = tile.range(Cells.SYSTEM_TIME).min();
      for (Tile rival :
          others.overlapping(
              tile.bounds(), entry -> entry.run() != run && entry.maxSystemTime() >= oldest)) {
        Filter present = exists.narrow(rival);
        if (present == Filter.Constant.ALL
            && TileView.isNewer(rival, tile)
            && covers(rival, tile)) {
          return null;
        } else if (present != Filter.Constant.NONE && !TileView.isNewer(tile, rival)) {
          rivals.add(rival);
        }
      }
    }
    return new TileView(tile, open, exists, rivals);
  }

  /** Whether one tile has a cell wherever the other does, as far as their indexes tell. */
  public static boolean covers(Tile outer, Tile inner) {
    ColumnRange[] around = outer.bounds();
    ColumnRange[] within = inner.bounds();
    return outer.isFull()
        && IntStream.range(0, around.length)
            .allMatch(
                axis ->
                    around[axis].min() <= within[axis].min()
                        && within[axis].max() <= around[axis].max());
  }

  private void skip(Tile tile) {
    long bytes = 0;
    for (int column : query.columns()) {
      bytes += tile.bytes(column);
    }
    files.counters().addSkipped(1, bytes);
  }
}
