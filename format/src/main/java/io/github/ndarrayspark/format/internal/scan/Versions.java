package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads every stored version in some files, with all its columns, a tile at a time. */
public final class Versions {
  private final Windows<Tile> windows;

  public Versions(TileFiles files, List<DataFile> entries) {
    entries.forEach(files::prefetch);
    List<Tile> tiles =
        entries.stream().flatMap(entry -> files.open(entry).tiles().stream()).toList();
    int columns = files.schema().columnCount();
    this.windows =
        Windows.of(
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
      TileCells tile = next();
      if (tile == null) {
        break;
      }
      tiles.add(tile.all());
    }
    return tiles.isEmpty() ? null : Cells.concat(tiles);
  }

  /** The next tile, or null after the last. */
  public TileCells next() {
    Tile tile = windows.next();
    return tile == null ? null : new TileCells(tile, windows.fetch(0));
  }
}
