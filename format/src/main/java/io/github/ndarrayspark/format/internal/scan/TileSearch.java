package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Finds, among some files, the tiles whose bounds overlap a box. It opens only files that may. */
public final class TileSearch {
  private final TileFiles files;
  private final BoxTree<DataFile> tree;
  private final Map<String, TileFile> opened = new HashMap<>();

  public TileSearch(TileFiles files, List<DataFile> entries) {
    this.files = files;
    this.tree = new BoxTree<>(entries, entry -> new FileRanges(entry).box(files.schema().rank()));
  }

  public List<Tile> overlapping(ColumnRange[] box, Predicate<DataFile> matters) {
    List<DataFile> entries = tree.overlapping(box);
    entries.removeIf(matters.negate());
    entries.stream().filter(entry -> !opened.containsKey(entry.path())).forEach(files::prefetch);
    List<Tile> tiles = new ArrayList<>();
    for (DataFile entry : entries) {
      tiles.addAll(
          opened.computeIfAbsent(entry.path(), path -> files.open(entry)).overlapping(box));
    }
    return tiles;
  }
}
