package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.List;

/**
 * The cells of one tile that a read shows: those that pass its filter, exist at its time, and have
 * no newer version that does. Only the coordinates and times of newer tiles are read for that, so
 * skipping a tile by its values can never bring back an older cell.
 *
 * @param filter what the tile's statistics leave open, of the condition, the time and deletes
 * @param exists the condition on times and deletes alone, to be narrowed to a tile
 * @param rivals the tiles that may hide some of its cells; perhaps itself
 */
public record TileView(Tile tile, Filter filter, Filter exists, List<Tile> rivals) {
  /** Whether all its cells are shown, so that its statistics describe them. */
  public boolean isWhole() {
    return filter == Filter.Constant.ALL && rivals.isEmpty();
  }

  /** Asks for what {@link #mask} reads. */
  public void want(Fetch fetch) {
    filter.columns().forEach(column -> fetch.want(tile, column));
    for (Tile rival : rivals) {
      exists.narrow(rival).columns().forEach(column -> fetch.want(rival, column));
      for (Tile either : List.of(tile, rival)) {
        CellJoin.want(fetch, either);
        if (!isNewer(rival, tile)) {
          fetch.want(either, Cells.SYSTEM_TIME);
          fetch.want(either, Cells.VALID_FROM);
        }
      }
    }
  }

  /** The cells shown, or null if all are. */
  public long[] mask(TileCells cells, Fetch fetch) {
    if (isWhole()) {
      return null;
    }
    long[] mask = filter.mask(cells);
    for (int i = 0; i < rivals.size() && Bits.count(mask, cells.length()) > 0; i++) {
      Tile rival = rivals.get(i);
      TileCells other = rival.equals(tile) ? cells : new TileCells(rival, fetch);
      Filter open = exists.narrow(rival);
      CellJoin.match(
          cells,
          other,
          open == Filter.Constant.ALL ? null : open.mask(other),
          isNewer(rival, tile)
              ? (mine, theirs) -> Bits.clear(mask, mine)
              : hideOlder(cells, other, mask));
    }
    return mask;
  }

  /** Whether every cell of one tile was written after every cell of the other. */
  static boolean isNewer(Tile one, Tile other) {
    return one.range(Cells.SYSTEM_TIME).min() > other.range(Cells.SYSTEM_TIME).max();
  }

  private static CellJoin.Sink hideOlder(TileCells cells, TileCells other, long[] mask) {
    long[] written = cells.times(Cells.SYSTEM_TIME);
    long[] from = cells.times(Cells.VALID_FROM);
    long[] otherWritten = other.times(Cells.SYSTEM_TIME);
    long[] otherFrom = other.times(Cells.VALID_FROM);
    return (i, j) -> {
      if (otherWritten[j] > written[i]
          || (otherWritten[j] == written[i] && otherFrom[j] > from[i])) {
        Bits.clear(mask, i);
      }
    };
  }
}
