package io.github.ndarrayspark.format.internal.vector;

/** Arithmetic on the offsets of variable-length values. */
final class Offsets {
  private Offsets() {}

  static int[] take(int[] offsets, int[] positions) {
    int[] ends = new int[positions.length + 1];
    for (int i = 0; i < positions.length; i++) {
      ends[i + 1] = Math.addExact(ends[i], offsets[positions[i] + 1] - offsets[positions[i]]);
    }
    return ends;
  }

  static int[] slice(int[] offsets, int from, int to) {
    int[] ends = new int[to - from + 1];
    for (int i = 0; i < ends.length; i++) {
      ends[i] = offsets[from + i] - offsets[from];
    }
    return ends;
  }
}
