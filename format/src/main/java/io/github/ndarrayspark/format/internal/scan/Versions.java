package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads every version in some files that is not marked as deleted, with all its columns, a tile at
 * a time.
 */
public final class Versions {
  private final Windows<Tile> windows;
  private final Undeleted undeleted;

  public Versions(TileFiles files, List<DataFile> entries) {
    entries.forEach(files::prefetch);
    this.undeleted = new Undeleted(files, DataFile.NEVER);
    undeleted.expect(entries);
    List<Tile> tiles =
        entries.stream()
            .flatMap(entry -> files.open(entry).tiles().stream())
            .filter(tile -> undeleted.of(tile) != Filter.Constant.NONE)
            .toList();
    this.windows = fetching(files, tiles);
  }

  /** Walks tiles, fetching all that {@link TileCells#all} reads. */
  public static Windows<Tile> fetching(TileFiles files, List<Tile> tiles) {
    int columns = files.schema().columnCount();
    return Windows.of(
        files,
        tiles,
        (tile, fetch) ->
            IntStream.range(Cells.FIRST_COLUMN, columns)
                .forEach(column -> fetch.want(tile, column)));
  }

  /** The next tiles, until they take so many bytes decoded; or null after the last. */
  public Cells nextBatch(long bytes) {
    List<Cells> tiles = new ArrayList<>();
    for (long size = 0; size < bytes; size += tiles.get(tiles.size() - 1).byteSize()) {
      Cells tile = next();
      if (tile == null) {
        break;
      }
      tiles.add(tile);
    }
    return tiles.isEmpty() ? null : Cells.concat(tiles);
  }

  /** The cells of the next tile, or null after the last. */
  public Cells next() {
    Tile tile = windows.next();
    if (tile == null) {
      return null;
    }
    Cells all = new TileCells(tile, windows.fetch(0)).all();
    return undeleted.of(tile) instanceof Filter.Positions left
        ? all.take(Bits.positions(left.bits(), all.length()))
        : all;
  }
}
