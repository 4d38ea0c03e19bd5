package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Marks;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the cells of a tile that no delete had marked by some system time. */
final class Undeleted {
  private final TileFiles files;
  private final long time;

  /** By path, since the entry that a cached index has does not follow deletes. */
  private final Map<String, DataFile> marked = new ConcurrentHashMap<>();

  private final Map<String, Marks> opened = new ConcurrentHashMap<>();

  Undeleted(TileFiles files, long time) {
    this.files = files;
    this.time = time;
  }

  /** Takes note of files whose tiles will be asked about. */
  void expect(List<DataFile> entries) {
    for (DataFile entry : entries) {
      if (!entry.marks().isEmpty() && entry.marks().get(0).firstAt() <= time) {
        marked.put(entry.path(), entry);
      }
    }
  }

  /** The filter, and also that a cell is not deleted, unless no expected file has marks. */
  Filter and(Filter filter) {
    return marked.isEmpty()
        ? filter
        : Filters.and(
            List.of(
                filter,
                new Filter.ByTile(
                    ranges ->
                        ranges instanceof Tile tile ? Optional.of(of(tile)) : Optional.empty())));
  }

  Filter of(Tile tile) {
    DataFile entry = marked.get(tile.file().entry().path());
    Marks marks =
        entry == null ? null : opened.computeIfAbsent(entry.path(), path -> Marks.of(files, entry));
    if (marks == null || !marks.touches(tile)) {
      return Filter.Constant.ALL;
    }
    long[] left = Bits.andNot(Bits.all(tile.cells()), marks.goneBy(tile, time));
    int count = Bits.count(left, tile.cells());
    return count == 0
        ? Filter.Constant.NONE
        : count == tile.cells() ? Filter.Constant.ALL : new Filter.Positions(left);
  }
}
