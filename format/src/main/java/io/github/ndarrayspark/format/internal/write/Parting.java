package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.Marks;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.scan.Windows;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Writes the cells of a file into files of the same run, by when they were deleted. Those of the
 * deleted cells have that time as their {@code removedAt}, and need no marks.
 */
public final class Parting {
  private final TileFiles files;
  private final DataFile file;
  private final long targetBytes;
  private final Map<Long, RunWriter> writers = new TreeMap<>();

  private Parting(TileFiles files, DataFile file, long targetBytes) {
    this.files = files;
    this.file = file;
    this.targetBytes = targetBytes;
  }

  /** Writes only the marked cells, which a compaction of the file leaves out. */
  public static List<DataFile> ofMarked(TileFiles files, DataFile file, long targetBytes) {
    Marks marks = Marks.of(files, file);
    return new Parting(files, file, targetBytes)
        .write(files.open(file).tiles().stream().filter(marks::touches).toList(), marks::byTime);
  }

  /** Writes all cells, given those that the coming commit deletes as a bitmap by tile number. */
  static List<DataFile> ofAll(
      TileFiles files, DataFile file, Marks marks, Map<Integer, long[]> going, long targetBytes) {
    return new Parting(files, file, targetBytes)
        .write(
            files.open(file).tiles(),
            tile -> {
              Map<Long, long[]> masks = marks.byTime(tile);
              masks.put(
                  DataFile.AT_COMMIT, going.getOrDefault(tile.number(), Bits.none(tile.cells())));
              long[] staying = Bits.all(tile.cells());
              masks.values().forEach(mask -> Bits.andNot(staying, mask));
              masks.put(DataFile.NEVER, staying);
              return masks;
            });
  }

  private List<DataFile> write(List<Tile> tiles, Function<Tile, Map<Long, long[]>> byTime) {
    try {
      Windows<Tile> windows = Versions.fetching(files, tiles);
      for (Tile tile = windows.next(); tile != null; tile = windows.next()) {
        Cells cells = new TileCells(tile, windows.fetch(0)).all();
        byTime.apply(tile).forEach((time, mask) -> add(time, cells, mask));
      }
      List<DataFile> written = new ArrayList<>();
      writers.forEach(
          (time, writer) -> writer.finish().forEach(part -> written.add(part.withRemovedAt(time))));
      return written;
    } catch (RuntimeException | Error e) {
      writers.values().forEach(writer -> writer.abort(e));
      throw e;
    }
  }

  private void add(long time, Cells cells, long[] mask) {
    int[] positions = Bits.positions(mask, cells.length());
    if (positions.length > 0) {
      writers
          .computeIfAbsent(
              time,
              unused -> new RunWriter(files.storage(), files.schema(), file.run(), targetBytes))
          .add(cells.take(positions), file.replacedAt(), file.purgeableAt());
    }
  }
}
