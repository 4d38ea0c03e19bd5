package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** When each version in a batch was replaced, and when it became hidden at every valid time. */
final class Lifetimes {
  private final Cells cells;
  private final long[] replacedAt;
  private final long[] hiddenAt;

  /** For each version, how many stretches of valid time still show it. */
  private final int[] stretches;

  /** From each valid time on, the version shown; -1 for none. */
  private final TreeMap<Long, Integer> timeline = new TreeMap<>();

  /** The cells are sorted by coordinates, then from oldest to newest. */
  Lifetimes(Cells cells, int rank) {
    this.cells = cells;
    this.replacedAt = new long[cells.length()];
    this.hiddenAt = new long[cells.length()];
    this.stretches = new int[cells.length()];
    Arrays.fill(replacedAt, DataFile.NEVER);
    Arrays.fill(hiddenAt, DataFile.NEVER);
    boolean always = cells.column(Cells.VALID_FROM) == null && cells.column(Cells.VALID_TO) == null;
    for (int cell = 1; cell < cells.length(); cell++) {
      if (!Tiler.sameCoordinates(cells, rank, cell - 1, cell)) {
        timeline.clear();
        continue;
      }
      replacedAt[cell - 1] = cells.time(Cells.SYSTEM_TIME, cell);
      if (always) {
        hiddenAt[cell - 1] = replacedAt[cell - 1];
        continue;
      }
      if (timeline.isEmpty()) {
        timeline.put(Long.MIN_VALUE, -1);
        paint(cell - 1);
      }
      paint(cell);
    }
  }

  long replacedAt(int cell) {
    return replacedAt[cell];
  }

  long hiddenAt(int cell) {
    return hiddenAt[cell];
  }

  private void paint(int cell) {
    long from = cells.time(Cells.VALID_FROM, cell);
    long to = cells.time(Cells.VALID_TO, cell);
    cutAt(from);
    cutAt(to);
    Map<Long, Integer> covered = timeline.subMap(from, to);
    for (int older : covered.values()) {
      if (older >= 0 && --stretches[older] == 0) {
        hiddenAt[older] = cells.time(Cells.SYSTEM_TIME, cell);
      }
    }
    covered.clear();
    timeline.put(from, cell);
    stretches[cell] = 1;
  }

  private void cutAt(long time) {
    int shown = timeline.floorEntry(time).getValue();
    if (timeline.putIfAbsent(time, shown) == null && shown >= 0) {
      stretches[shown]++;
    }
  }
}
