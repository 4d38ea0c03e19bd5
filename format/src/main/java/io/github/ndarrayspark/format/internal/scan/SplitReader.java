package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import java.util.List;
import java.util.function.Predicate;

/** Reads the cells that a query shows in one split, a tile at a time. */
public final class SplitReader {
  private final TileFiles files;
  private final Windows<TileView> windows;
  private final List<Integer> shown;

  /** Reads no further tile once it is sure of {@code limit} cells. */
  public SplitReader(TileFiles files, Query query, Split split, long limit) {
    this(files, query, split, limit, tile -> false);
  }

  /** Offers each tile that is shown whole to the caller, who may settle it from its statistics. */
  public SplitReader(
      TileFiles files, Query query, Split split, long limit, Predicate<Tile> settles) {
    this(
        files,
        query,
        needed(new TileViews(files, query, split.rivals()).of(split.parts()), limit, settles));
  }

  /** Reads the given views, in their order. */
  public SplitReader(TileFiles files, Query query, List<TileView> views) {
    this.files = files;
    this.shown = query.columns();
    this.windows =
        Windows.of(
            files,
            views,
            (view, fetch) -> {
              view.want(fetch);
              boolean cutsLayers = view.filter().columns().anyMatch(column -> column == 0);
              for (int column : query.columns()) {
                if (cutsLayers) {
                  fetch.wantLayers(view.tile(), column);
                } else {
                  fetch.want(view.tile(), column);
                }
              }
            });
  }

  private static List<TileView> needed(List<TileView> views, long limit, Predicate<Tile> settles) {
    views.removeIf(view -> view.isWhole() && settles.test(view.tile()));
    int needed = 0;
    for (long sure = 0; needed < views.size() && sure < limit; needed++) {
      sure += views.get(needed).isWhole() ? views.get(needed).tile().cells() : 0;
    }
    return views.subList(0, needed);
  }

  /** The next tile's cells, or null after the last. */
  public ShownCells next() {
    for (TileView view = windows.next(); view != null; view = windows.next()) {
      files.counters().addTileRead();
      TileCells cells = new TileCells(view.tile(), windows.fetch(0), shown);
      ShownCells selection = ShownCells.of(cells, view.mask(cells, windows.fetch(0)));
      if (selection != null) {
        return selection;
      }
    }
    return null;
  }
}
