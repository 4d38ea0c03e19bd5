package io.github.ndarrayspark.format.internal.compute;

import java.util.Arrays;

/**
 * Which group each value of a vector goes to. Values come in runs of one length; a run goes to one
 * group, or spreads over consecutive groups.
 *
 * @param groups the first group of each run
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
record Placement(int[] groups, int runLength, boolean spreads) {
  static Placement each(int[] groups) {
    return new Placement(groups, 1, false);
  }

  /** The same with runs of one value. */
  Placement expand() {
    if (runLength == 1) {
      return this;
    }
    int[] each = new int[groups.length * runLength];
    int step = spreads ? 1 : 0;
    for (int run = 0; run < groups.length; run++) {
      for (int i = 0; i < runLength; i++) {
        each[run * runLength + i] = groups[run] + i * step;
      }
    }
    return each(each);
  }

  /** The placement of the values at some positions. */
  Placement take(int[] positions) {
    int[] all = expand().groups;
    int[] taken = new int[positions.length];
    Arrays.setAll(taken, i -> all[positions[i]]);
    return each(taken);
  }
}
