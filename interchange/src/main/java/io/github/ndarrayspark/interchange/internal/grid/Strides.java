package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;

/** Walks a region through a layout with other strides: the means to transpose and to repeat. */
public final class Strides {
  private Strides() {}

  /** For each cell of a region in row-major order, its steps from the origin times the strides. */
  public static int[] offsets(Hyperslab region, int[] strides) {
    int[] offsets = new int[(int) region.cells()];
    int filled = 1;
    for (int axis = region.rank() - 1; axis >= 0; axis--) {
      int total = filled * (int) region.length(axis);
      for (int i = filled; i < total; i++) {
        offsets[i] = offsets[i - filled] + strides[axis];
      }
      filled = total;
    }
    return offsets;
  }
}
