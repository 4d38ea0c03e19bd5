package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The cells of one tile that match a delete's condition. */
public record Found(String file, int tile, BitSet cells) implements Serializable {
  /** The cells that a query shows in one split. */
  public static List<Found> in(TileFiles files, Query query, Split split) {
    SplitReader reader = new SplitReader(files, query, split, Long.MAX_VALUE);
    List<Found> found = new ArrayList<>();
    for (ShownCells selection = reader.next(); selection != null; selection = reader.next()) {
      BitSet cells = new BitSet();
      IntStream.range(0, selection.count()).map(selection::position).forEach(cells::set);
      Tile tile = selection.cells().tile();
      found.add(new Found(tile.file().entry().path(), tile.number(), cells));
    }
    return found;
  }
}
