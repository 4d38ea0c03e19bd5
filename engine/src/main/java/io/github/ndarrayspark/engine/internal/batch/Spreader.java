package io.github.ndarrayspark.engine.internal.batch;

import java.util.Arrays;

/**
 * Adds up offsets, given for each key of each axis, into one number a cell. Tiles mostly repeat the
 * offsets of the tile before, and then the sums are not worked out again.
 */
public final class Spreader {
  private int[] sums = {};
  private int[][] previous;

  /**
   * The sum for each cell, or a negative number where any of its offsets is negative. The result
   * must not be changed, and lasts until the next call.
   *
   * @param offsets for each axis as many as it has keys, or null for zeros
   */
  public int[] spread(Layout layout, int[][] offsets) {
    if (sums.length < layout.length()) {
      sums = new int[layout.length()];
      previous = null;
    }
    if (!layout.isProduct()) {
      int[][] given = Arrays.stream(offsets).filter(axis -> axis != null).toArray(int[][]::new);
      if (given.length == 1) {
        return given[0];
      }
      previous = null;
      Arrays.fill(sums, 0, layout.length(), 0);
      for (int[] axis : offsets) {
        for (int i = 0; axis != null && i < layout.length(); i++) {
          sums[i] = add(sums[i], axis[i]);
        }
      }
      return sums;
    }
    int[][] ordered = new int[layout.rank()][];
    for (int place = 0; place < ordered.length; place++) {
      int axis = layout.axisAt(place);
      ordered[place] = offsets[axis] == null ? new int[layout.size(axis)] : offsets[axis];
    }
    if (!Arrays.deepEquals(ordered, previous)) {
      previous = ordered;
      sums[0] = 0;
      int done = 1;
      for (int place = ordered.length - 1; place >= 0; place--) {
        repeat(ordered[place], done);
        done *= ordered[place].length;
      }
    }
    return sums;
  }

  /** Repeats the first sums once for each offset, the first of them last as it overwrites them. */
  private void repeat(int[] offsets, int length) {
    int[] all = sums;
    for (int key = offsets.length - 1; key >= 0; key--) {
      int offset = offsets[key];
      int start = key * length;
      boolean isRepeat = key + 1 < offsets.length && offset == offsets[key + 1];
      if (length == 1) {
        all[start] = add(all[0], offset);
      } else if (offset < 0) {
        Arrays.fill(all, start, start + length, -1);
      } else {
        System.arraycopy(all, isRepeat ? start + length : 0, all, start, length);
        // In place, since the compiler vectorises only that.
        for (int i = start, end = isRepeat ? start : start + length; i < end; i++) {
          all[i] = (all[i] + offset) | (all[i] >> 31);
        }
      }
    }
  }

  private static int add(int a, int b) {
    return (a + b) | ((a | b) >> 31);
  }
}
