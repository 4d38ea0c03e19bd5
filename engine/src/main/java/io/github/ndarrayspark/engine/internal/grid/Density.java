package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Estimates where an array's cells lie, taking them to be spread evenly within each file. */
final class Density implements Serializable {
  /** More files than this are merged with their neighbours, to keep estimates quick. */
  private static final int MOST_BOXES = 512;

  private final List<Ruler> rulers;
  private final List<Lump> lumps = new ArrayList<>();

  /** How many of the stored tiles lie across one extent, where crowded tiles were split. */
  private final double crowding;

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Lump(long[] first, long[] last, double cells) implements Serializable {}

  /**
   * Measures along one axis.
   *
   * @param dimension null for the axis that numbers a table's files
   */
  record Ruler(Dimension dimension) implements Serializable {
    /** From the start of one key to the end of another. */
    double length(long first, long last) {
      if (dimension instanceof Dimension.Real real) {
        return Values.doubleOfKey(last) - Values.doubleOfKey(first) + real.extent() * 1e-9;
      }
      return last - first < 0 ? (double) last - (double) first : (double) (last - first) + 1;
    }

    double extent() {
      if (dimension instanceof Dimension.Discrete whole) {
        return (double) whole.extent();
      }
      return dimension instanceof Dimension.Real real ? real.extent() : 1;
    }

    /** The first key of the tile that holds a key, and the first of the next. */
    long[] tile(long key) {
      if (dimension instanceof Dimension.Real real) {
        double tile = Math.floor((Values.doubleOfKey(key) - real.low()) / real.extent());
        return new long[] {
          Math.min(key, Values.key(real.low() + tile * real.extent())),
          Math.max(key + 1, Values.key(real.low() + (tile + 1) * real.extent()))
        };
      } else if (dimension instanceof Dimension.Discrete whole) {
        long start = key - Long.remainderUnsigned(key - whole.first(), whole.extent());
        return new long[] {
          start, start + whole.extent() < start ? Long.MAX_VALUE : start + whole.extent()
        };
      }
      return new long[] {key, key + 1};
    }

    long middle(long first, long last) {
      return dimension instanceof Dimension.Real
          ? Math.max(
              first + 1, Values.key(Values.doubleOfKey(first) / 2 + Values.doubleOfKey(last) / 2))
          : Cut.middle(first, last);
    }
  }

  /** Takes, for each file, the box around its cells. */
  Density(List<Ruler> rulers, List<DataFile> files, List<Region> boxes) {
    this.rulers = rulers;
    int step = Math.max(1, (files.size() + MOST_BOXES - 1) / MOST_BOXES);
    double extents = 0;
    for (int from = 0; from < files.size(); from += step) {
      int to = Math.min(files.size(), from + step);
      List<Region> merged = boxes.subList(from, to);
      long[] first = new long[rulers.size()];
      long[] last = new long[rulers.size()];
      Arrays.setAll(
          first, axis -> merged.stream().mapToLong(box -> box.first(axis)).min().orElseThrow());
      Arrays.setAll(
          last, axis -> merged.stream().mapToLong(box -> box.last(axis)).max().orElseThrow());
      lumps.add(
          new Lump(
              first, last, files.subList(from, to).stream().mapToDouble(DataFile::cells).sum()));
      extents +=
          IntStream.range(0, first.length)
              .mapToDouble(
                  axis ->
                      Math.ceil(
                          rulers.get(axis).length(first[axis], last[axis])
                              / rulers.get(axis).extent()))
              .reduce(1, (a, b) -> a * b);
    }
    double tiles = files.stream().mapToDouble(DataFile::tiles).sum();
    this.crowding =
        tiles > 2 * extents ? Math.pow(tiles / extents, 1.0 / Math.max(1, rulers.size())) : 0;
  }

  /** The least and greatest key of an axis; none if there are no cells. */
  KeySet hull(int axis) {
    return KeySet.between(
        lumps.stream().mapToLong(lump -> lump.first[axis]).min().orElse(1),
        lumps.stream().mapToLong(lump -> lump.last[axis]).max().orElse(0));
  }

  /** Zero only if no file reaches the region. */
  double cells(Region region) {
    return sum(region, false);
  }

  /** The cells of the tiles that a region touches. */
  double cellsOfTiles(Region region) {
    return sum(region, true);
  }

  LongStream borders(int axis, long first, long last) {
    long middle = rulers.get(axis).middle(first, last);
    long[] near =
        Arrays.stream(rulers.get(axis).tile(middle))
            .filter(key -> key > first && key <= last)
            .toArray();
    return near.length == 0 || crowding > 0
        ? LongStream.concat(Arrays.stream(near), LongStream.of(middle))
        : Arrays.stream(near);
  }

  private double sum(Region region, boolean wholeTiles) {
    double total = 0;
    for (Lump lump : lumps) {
      double cells = lump.cells;
      for (int axis = 0; axis < rulers.size() && cells > 0; axis++) {
        cells *=
            share(
                rulers.get(axis), region.keys(axis), lump.first[axis], lump.last[axis], wholeTiles);
      }
      total += cells;
    }
    return total;
  }

  private double share(Ruler ruler, KeySet keys, long first, long last, boolean wholeTiles) {
    double all = ruler.length(first, last);
    double covered = 0;
    double tiled = 0;
    int intervals = 0;
    long reached = first;
    for (int i = keys.ceiling(first);
        i < keys.intervals() && keys.first(i) <= last;
        i++, intervals++) {
      long from = Math.max(first, keys.first(i));
      long to = Math.min(last, keys.last(i));
      covered += ruler.length(from, to);
      if (wholeTiles && (intervals == 0 || to >= reached)) {
        long next = ruler.tile(to)[1];
        tiled +=
            ruler.length(
                Math.max(reached, ruler.tile(from)[0]), Math.max(to, Math.min(last, next - 1)));
        reached = next;
      }
    }
    if (wholeTiles && crowding > 0) {
      tiled = Math.min(tiled, covered + intervals * Math.min(all, ruler.extent()) / crowding);
    }
    return intervals == 0 ? 0 : Math.max(1e-30, Math.min(1, (wholeTiles ? tiled : covered) / all));
  }
}
