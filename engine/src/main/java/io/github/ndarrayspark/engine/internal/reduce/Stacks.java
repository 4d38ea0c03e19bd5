package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.batch.Layout;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a whole tile repeats its groups: stacks of equally long slices, with the same group at the
 * same place in every slice of a stack. Adding a stack's slices first needs no addresses.
 *
 * @param width the cells of a slice
 * @param starts the first cell of each stack, and then the end of the last
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record Stacks(int width, int[] starts) {
  private static final int LEAST_HEIGHT = 4;

  /**
   * The highest stacks of a product, or null if none are worth it.
   *
   * @param offsets whose sums are the groups; null for an axis that has no say in them
   */
  public static Stacks of(Layout layout, int[][] offsets) {
    Stacks best = null;
    double bestHeight = LEAST_HEIGHT - 0.5;
    boolean isOneGroupInside = true;
    for (int place = layout.rank() - 1; place >= 0; place--) {
      int axis = layout.axisAt(place);
      int size = layout.size(axis);
      int stride = layout.stride(axis);
      int[] along = offsets[axis];
      int[] runs =
          IntStream.range(0, size)
              .filter(key -> key == 0 || (along != null && along[key] != along[key - 1]))
              .toArray();
      // Stacks of single cells are many, and each costs a loop of its own.
      double height = (double) size / runs.length * (isOneGroupInside ? stride / 4.0 : 1);
      if (height > bestHeight && (isOneGroupInside || stride >= 16)) {
        int[] starts = new int[layout.length() / (size * stride) * runs.length + 1];
        Arrays.setAll(starts, i -> (i / runs.length * size + runs[i % runs.length]) * stride);
        best = new Stacks(isOneGroupInside ? 1 : stride, starts);
        bestHeight = height;
      }
      isOneGroupInside &= runs.length == 1;
    }
    return best;
  }

  int count() {
    return starts.length - 1;
  }

  /** The slices of a stack. */
  int height(int stack) {
    return (starts[stack + 1] - starts[stack]) / width;
  }
}
