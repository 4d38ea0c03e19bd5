package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sorts row numbers, stably, by several columns of long keys. */
public final class RowSorter {
  private final long[][] keys;

  public RowSorter(long[][] keys) {
    this.keys = keys;
  }

  /** Longs that sort as the values do, null first. */
  public static long[] sortKeys(Vector vector) {
    if (vector.validity() == null && Values.hasKeys(vector.type())) {
      return Values.keys(vector);
    }
    Map<Object, Integer> firstSeen = new HashMap<>();
    int[] first = new int[vector.length()];
    for (int i = 0; i < first.length; i++) {
      Integer row = i;
      first[i] =
          i > 0 && Values.compare(vector, i, vector, i - 1) == 0
              ? first[i - 1]
              : firstSeen.computeIfAbsent(Values.identity(vector, i), value -> row);
    }
    List<Integer> distinct = new ArrayList<>(firstSeen.values());
    distinct.sort((a, b) -> Values.compare(vector, a, vector, b));
    long[] ranks = new long[first.length];
    for (int rank = 0; rank < distinct.size(); rank++) {
      ranks[distinct.get(rank)] = rank;
    }
    Arrays.setAll(ranks, i -> ranks[first[i]]);
    return ranks;
  }

  /** Groups rows by a small number, keeping their order within each group. */
  static int[][] partition(int[] groupOfRow, int groups) {
    int[] sizes = new int[groups];
    for (int from = 0, to; from < groupOfRow.length; from = to) {
      to = endOfRun(groupOfRow, from);
      sizes[groupOfRow[from]] += to - from;
    }
    int[][] rows = new int[groups][];
    Arrays.setAll(rows, group -> new int[sizes[group]]);
    Arrays.fill(sizes, 0);
    for (int from = 0, to; from < groupOfRow.length; from = to) {
      to = endOfRun(groupOfRow, from);
      int[] target = rows[groupOfRow[from]];
      int shift = sizes[groupOfRow[from]] - from;
      for (int row = from; row < to; row++) {
        target[row + shift] = row;
      }
      sizes[groupOfRow[from]] += to - from;
    }
    return rows;
  }

  private static int endOfRun(int[] values, int from) {
    int to = from + 1;
    while (to < values.length && values[to] == values[from]) {
      to++;
    }
    return to;
  }

  public void sort(int[] rows) {
    for (int i = 1; i < rows.length; i++) {
      if (compare(rows[i - 1], rows[i], keys.length) > 0) {
        sort(rows, 0, rows.length, 0);
        return;
      }
    }
  }

  /** Compares two rows on the leading columns. */
  public int compare(int left, int right, int columns) {
    for (int column = 0; column < columns; column++) {
      if (keys[column][left] != keys[column][right]) {
        return keys[column][left] < keys[column][right] ? -1 : 1;
      }
    }
    return 0;
  }

  /** Packs the top of each key with the row's position, sorts those, and settles ties further. */
  private void sort(int[] rows, int from, int to, int column) {
    if (to - from < 2 || column == keys.length) {
      return;
    }
    long[] key = keys[column];
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, key[rows[i]]);
      max = Math.max(max, key[rows[i]]);
    }
    int positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(to - from);
    int dropped = Math.max(0, positionBits + 1 - Long.numberOfLeadingZeros(max - min));
    long[] packed = new long[to - from];
    for (int i = 0; i < packed.length; i++) {
      packed[i] = (((key[rows[from + i]] - min) >>> dropped) << positionBits) | i;
    }
    Arrays.sort(packed);
    int[] before = Arrays.copyOfRange(rows, from, to);
    int start = 0;
    for (int i = 0; i < packed.length; i++) {
      rows[from + i] = before[(int) (packed[i] & ((1L << positionBits) - 1))];
      if (i + 1 == packed.length || packed[i + 1] >>> positionBits != packed[i] >>> positionBits) {
        sort(rows, from + start, from + i + 1, dropped > 0 ? column : column + 1);
        start = i + 1;
      }
    }
  }
}
