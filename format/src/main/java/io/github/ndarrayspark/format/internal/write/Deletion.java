package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.Marks;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.MarkFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.CellJoin;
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
 * One file's part in a delete. Where that is cheap, or most of its cells are gone, the file is
 * {@link Parting parted}; otherwise it gains {@link Marks}. Where writes replace cells, every
 * version of a deleted coordinate goes, so none comes back.
 *
 * @param matched the deleted cells of this file and of those that overlap it
 * @param isCheap whether the whole delete touches so little that rewriting it costs next to nothing
 */
public record Deletion(DataFile file, List<Matches> matched, boolean isCheap)
    implements Serializable {
  /** Up to this share of target_file_bytes is rewritten, which keeps small arrays in format 1. */
  private static final int CHEAP_SHARE = 32;

  /** The cells of one file that matched the condition, as a bitmap by tile number. */
  public record Matches(DataFile file, Map<Integer, BitSet> tiles) implements Serializable {}

  /**
   * What is to become of the file.
   *
   * @param cells how many of its versions go
   * @param replacements none where it loses no cell or all, or gains marks
   * @param marks all its marks, if it gains any
   */
  public record Outcome(
      DataFile file, long cells, List<DataFile> replacements, List<MarkFile> marks)
      implements Serializable {}

  /** The commit that makes the outcomes count. */
  public static Change change(List<Outcome> outcomes) {
    return addTo(Change.of("DELETE"), outcomes);
  }

  /** Makes the outcomes part of a commit. */
  public static Change addTo(Change change, List<Outcome> outcomes) {
    for (Outcome outcome : outcomes) {
      if (!outcome.marks().isEmpty()) {
        change.mark(outcome.file(), outcome.marks());
      } else if (!outcome.replacements().isEmpty()) {
        change.supersede(List.of(outcome.file())).add(outcome.replacements());
      } else if (outcome.cells() > 0) {
        change.retire(List.of(outcome.file()));
      }
    }
    return change;
  }

  /** The tasks that delete cells which were found in this snapshot. */
  public static List<Deletion> plan(Snapshot snapshot, List<Found> found) {
    List<Deletion> tasks = touched(snapshot, found);
    boolean isCheap =
        tasks.stream().mapToLong(task -> task.file().size()).sum()
            <= ArraySettings.of(snapshot.properties()).targetFileBytes() / CHEAP_SHARE;
    return tasks.stream().map(task -> new Deletion(task.file(), task.matched(), isCheap)).toList();
  }

  private static List<Deletion> touched(Snapshot snapshot, List<Found> found) {
    Map<String, Map<Integer, BitSet>> cells = new HashMap<>();
    for (Found tile : found) {
      cells
          .computeIfAbsent(tile.file(), file -> new HashMap<>())
          .computeIfAbsent(tile.tile(), number -> new BitSet())
          .or(tile.cells());
    }
    List<Matches> matched =
        snapshot.files().stream()
            .filter(file -> cells.containsKey(file.path()))
            .map(file -> new Matches(file, cells.get(file.path())))
            .toList();
    if (matched.size() != cells.size()) {
      throw new IllegalStateException("Cells to delete were read from another snapshot");
    } else if (snapshot.schema().allowsDuplicates()) {
      return matched.stream()
          .map(matches -> new Deletion(matches.file(), List.of(matches), false))
          .toList();
    }
    int rank = snapshot.schema().rank();
    BoxTree<Matches> tree =
        new BoxTree<>(matched, matches -> new FileRanges(matches.file()).box(rank));
    List<Deletion> tasks = new ArrayList<>();
    for (DataFile file : snapshot.files()) {
      List<Matches> near = tree.overlapping(new FileRanges(file).box(rank));
      near.removeIf(
          matches ->
              matches.file().run() == file.run() && !matches.file().path().equals(file.path()));
      if (file.removedAt() == DataFile.NEVER && !near.isEmpty()) {
        tasks.add(new Deletion(file, near, false));
      }
    }
    return tasks;
  }

  public Outcome run(TileFiles files, long targetBytes) {
    Map<Integer, long[]> going = going(files);
    Marks marks = Marks.of(files, file);
    List<Tile> tiles = files.open(file).tiles();
    going.forEach((tile, mask) -> Bits.andNot(mask, marks.goneBy(tiles.get(tile), DataFile.NEVER)));
    long cells =
        going.values().stream().mapToLong(mask -> BitSet.valueOf(mask).cardinality()).sum();
    long left = file.cells() - file.markedCells() - cells;
    if (cells == 0 || left == 0) {
      return new Outcome(file, cells, List.of(), List.of());
    }
    return isCheap || (left <= file.cells() / 2 && cells >= left / 8)
        ? new Outcome(file, cells, Parting.ofAll(files, file, marks, going, targetBytes), List.of())
        : new Outcome(file, cells, List.of(), Marks.add(files, file, going));
  }

  private Map<Integer, long[]> going(TileFiles files) {
    TileFile own = files.open(file);
    Map<Integer, long[]> going = new HashMap<>();
    Function<Tile, long[]> maskOf =
        tile -> going.computeIfAbsent(tile.number(), number -> Bits.none(tile.cells()));
    List<Pair> pairs = new ArrayList<>();
    for (Matches matches : matched) {
      boolean isOwn = matches.file().path().equals(file.path());
      List<Tile> tiles = files.open(matches.file()).tiles();
      new TreeMap<>(matches.tiles())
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
          pair.matches,
          (mine, other) -> Bits.set(mask, mine));
    }
    return going;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Pair(Tile mine, Tile other, long[] matches) {}
}
