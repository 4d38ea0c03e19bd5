package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * The values that a decode is asked for: a range, or positions within that range.
 *
 * @param positions in any order and with repeats; null for the whole range
 */
@SuppressWarnings("ArrayRecordComponent") // Selections are never compared, and copies would cost.
public record Selection(int from, int to, int[] positions) {
  public static Selection range(int from, int to) {
    return new Selection(from, to, null);
  }

  public static Selection of(int[] positions) {
    int least = positions.length == 0 ? 0 : Integer.MAX_VALUE;
    int greatest = -1;
    for (int position : positions) {
      least = Math.min(least, position);
      greatest = Math.max(greatest, position);
    }
    return new Selection(least, greatest + 1, isRun(positions) ? null : positions);
  }

  public boolean isRange() {
    return positions == null;
  }

  public int count() {
    return positions == null ? to - from : positions.length;
  }

  /** The position of the selection's i-th value. */
  public int get(int i) {
    return positions == null ? from + i : positions[i];
  }

  /** Whether finding each value by itself beats decoding the range. */
  public boolean isSparse() {
    return positions != null && positions.length < (to - from) / 16;
  }

  /** Whether positions are consecutive and rising, so that they are just their range. */
  private static boolean isRun(int[] positions) {
    for (int i = 1; i < positions.length; i++) {
      if (positions[i] != positions[0] + i) {
        return false;
      }
    }
    return true;
  }

  /** Picks the selection out of decoded values that cover it and begin at {@code start}. */
  public Vector pick(Vector covering, int start, Scratch scratch) {
    if (positions == null) {
      return start == from && covering.length() == count()
          ? covering
          : Gather.slice(covering, from - start, to - start, scratch);
    }
    int[] shifted = positions;
    if (start != 0) {
      shifted = scratch.ints(positions.length);
      for (int i = 0; i < positions.length; i++) {
        shifted[i] = positions[i] - start;
      }
    }
    return Gather.take(covering, shifted, positions.length, scratch);
  }
}
