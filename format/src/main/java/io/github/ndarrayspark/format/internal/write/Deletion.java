package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.CellJoin;
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.scan.Windows;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * One file's part in a delete. The file is rewritten as two of the same run: the cells that stay,
 * and those that only earlier reads still see. Where writes replace cells, every version of a
 * deleted coordinate goes, so none comes back.
 *
 * @param marked the deleted cells of this file and of those that overlap it
 */
public record Deletion(DataFile file, List<Marks> marked) implements Serializable {
  /** The cells of one file that matched the condition, as a bitmap by tile number. */
  public record Marks(DataFile file, Map<Integer, BitSet> tiles) implements Serializable {}

  /**
   * What is to become of the file.
   *
   * @param cells how many of its versions go
   * @param replacements none where it loses no cell, or all
   */
  public record Outcome(DataFile file, long cells, List<DataFile> replacements)
      implements Serializable {}

  /** The commit that makes the outcomes count. */
  public static Change change(List<Outcome> outcomes) {
    Change change = Change.of("DELETE");
    for (Outcome outcome : outcomes) {
      if (!outcome.replacements().isEmpty()) {
        change.supersede(List.of(outcome.file())).add(outcome.replacements());
      } else if (outcome.cells() > 0) {
        change.retire(List.of(outcome.file()));
      }
    }
    return change;
  }

  /** The tasks that delete cells which were found in this snapshot. */
  public static List<Deletion> plan(Snapshot snapshot, List<Found> found) {
    Map<String, Map<Integer, BitSet>> cells = new HashMap<>();
    for (Found tile : found) {
      cells
          .computeIfAbsent(tile.file(), file -> new HashMap<>())
          .computeIfAbsent(tile.tile(), number -> new BitSet())
          .or(tile.cells());
    }
    List<Marks> marked =
        snapshot.files().stream()
            .filter(file -> cells.containsKey(file.path()))
            .map(file -> new Marks(file, cells.get(file.path())))
            .toList();
    if (marked.size() != cells.size()) {
      throw new IllegalStateException("Cells to delete were read from another snapshot");
    } else if (snapshot.schema().allowsDuplicates()) {
      return marked.stream().map(marks -> new Deletion(marks.file(), List.of(marks))).toList();
    }
    int rank = snapshot.schema().rank();
    BoxTree<Marks> tree = new BoxTree<>(marked, marks -> new FileRanges(marks.file()).box(rank));
    List<Deletion> tasks = new ArrayList<>();
    for (DataFile file : snapshot.files()) {
      List<Marks> near = tree.overlapping(new FileRanges(file).box(rank));
      near.removeIf(
          marks -> marks.file().run() == file.run() && !marks.file().path().equals(file.path()));
      if (file.removedAt() == DataFile.NEVER && !near.isEmpty()) {
        tasks.add(new Deletion(file, near));
      }
    }
    return tasks;
  }

  public Outcome run(TileFiles files, long targetBytes) {
    Map<Integer, long[]> going = going(files);
    long cells =
        going.values().stream().mapToLong(mask -> BitSet.valueOf(mask).cardinality()).sum();
    if (cells == 0 || cells == file.cells()) {
      return new Outcome(file, cells, List.of());
    }
    RunWriter kept = new RunWriter(files.storage(), files.schema(), file.run(), targetBytes);
    RunWriter gone = new RunWriter(files.storage(), files.schema(), file.run(), targetBytes);
    try {
      Versions versions = new Versions(files, List.of(file));
      for (TileCells tile = versions.next(); tile != null; tile = versions.next()) {
        long[] mask = going.getOrDefault(tile.tile().number(), Bits.none(tile.length()));
        add(kept, tile, Bits.andNot(Bits.all(tile.length()), mask));
        add(gone, tile, mask);
      }
      List<DataFile> replacements = new ArrayList<>(kept.finish());
      gone.finish().forEach(written -> replacements.add(written.withRemovedAt(DataFile.AT_COMMIT)));
      return new Outcome(file, cells, replacements);
    } catch (RuntimeException | Error e) {
      kept.abort(e);
      gone.abort(e);
      throw e;
    }
  }

  private void add(RunWriter writer, TileCells tile, long[] mask) {
    int[] positions = Bits.positions(mask, tile.length());
    if (positions.length > 0) {
      writer.add(tile.all().take(positions), file.replacedAt(), file.purgeableAt());
    }
  }

  private Map<Integer, long[]> going(TileFiles files) {
    TileFile own = files.open(file);
    Map<Integer, long[]> going = new HashMap<>();
    Function<Tile, long[]> maskOf =
        tile -> going.computeIfAbsent(tile.number(), number -> Bits.none(tile.cells()));
    List<Pair> pairs = new ArrayList<>();
    for (Marks marks : marked) {
      boolean isOwn = marks.file().path().equals(file.path());
      List<Tile> tiles = files.open(marks.file()).tiles();
      new TreeMap<>(marks.tiles())
          .forEach(
              (number, cells) -> {
                Tile tile = tiles.get(number);
                long[] mask = Arrays.copyOf(cells.toLongArray(), Bits.none(tile.cells()).length);
                if (!isOwn) {
                  own.overlapping(tile.bounds())
                      .forEach(mine -> pairs.add(new Pair(mine, tile, mask)));
                } else if (tile.hasRepeats() && !files.schema().allowsDuplicates()) {
                  pairs.add(new Pair(tile, tile, mask));
                } else {
                  Bits.or(maskOf.apply(tile), mask);
                }
              });
    }
    Windows<Pair> windows =
        Windows.of(
            files,
            pairs,
            (pair, fetch) -> {
              CellJoin.want(fetch, pair.mine);
              CellJoin.want(fetch, pair.other);
            });
    for (Pair pair = windows.next(); pair != null; pair = windows.next()) {
      long[] mask = maskOf.apply(pair.mine);
      CellJoin.match(
          new TileCells(pair.mine, windows.fetch(0)),
          new TileCells(pair.other, windows.fetch(0)),
          pair.marks,
          (mine, other) -> Bits.set(mask, mine));
    }
    return going;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Pair(Tile mine, Tile other, long[] marks) {}
}
