package io.github.ndarrayspark.engine.internal.frame;

/**
 * Folds sliding frames of values without NULLs, in constant time a row and without subtracting.
 *
 * <p>A frame is cut at a split. What lies before the split was folded backwards, once, into
 * suffixes; what lies after it is folded as it arrives. When a frame starts at or after the split,
 * its end becomes the next split. Every result is thus made of its own frame's values alone.
 * Suffixes are indexed by their distance from the split, so they take a frame's width of cache.
 */
final class TwoStacks {
  private double[] sums = new double[0];
  private long[] least = new long[0];

  void sum(double[] values, Frames frames, double[] out) {
    int[] starts = frames.starts;
    int[] ends = frames.ends;
    int count = frames.count;
    for (int row = 0; row < count; ) {
      int split = ends[row];
      int width = split - starts[row];
      if (width == 0) {
        out[row++] = 0;
        continue;
      }
      sums = Buffers.atLeast(sums, width + 1);
      double[] suffixes = sums;
      double sum = 0;
      for (int back = 1; back <= width; back++) {
        sum += values[split - back];
        suffixes[back] = sum;
      }
      sum = 0;
      for (int next = split; row < count && starts[row] < split; row++) {
        int end = ends[row];
        if (next + 1 == end) {
          sum += values[next++];
        } else {
          for (; next < end; next++) {
            sum += values[next];
          }
        }
        out[row] = suffixes[split - starts[row]] + sum;
      }
    }
  }

  /**
   * The sums of products of two series' deviations from each frame's means. Values are measured
   * from the last one before the split, which is in every frame that uses it, so little cancels and
   * equal values give exactly zero.
   */
  void coDeviations(double[] xs, double[] ys, Frames frames, double[] out) {
    int[] starts = frames.starts;
    int[] ends = frames.ends;
    int count = frames.count;
    for (int row = 0; row < count; ) {
      int split = ends[row];
      int width = split - starts[row];
      if (width == 0) {
        out[row++] = 0;
        continue;
      }
      sums = Buffers.atLeast(sums, 3 * (width + 1));
      double[] suffixes = sums;
      double pivotX = xs[split - 1];
      double pivotY = ys[split - 1];
      double sumX = 0;
      double sumY = 0;
      double products = 0;
      for (int back = 1; back <= width; back++) {
        double x = xs[split - back] - pivotX;
        double y = ys[split - back] - pivotY;
        sumX += x;
        sumY += y;
        products += x * y;
        suffixes[3 * back] = sumX;
        suffixes[3 * back + 1] = sumY;
        suffixes[3 * back + 2] = products;
      }
      sumX = 0;
      sumY = 0;
      products = 0;
      for (int next = split; row < count && starts[row] < split; row++) {
        int end = ends[row];
        for (; next < end; next++) {
          double x = xs[next] - pivotX;
          double y = ys[next] - pivotY;
          sumX += x;
          sumY += y;
          products += x * y;
        }
        int at = 3 * (split - starts[row]);
        out[row] =
            centered(
                suffixes[at] + sumX,
                suffixes[at + 1] + sumY,
                suffixes[at + 2] + products,
                end - starts[row]);
      }
    }
  }

  void min(long[] values, Frames frames, long[] out) {
    int[] starts = frames.starts;
    int[] ends = frames.ends;
    int count = frames.count;
    for (int row = 0; row < count; ) {
      int split = ends[row];
      int width = split - starts[row];
      if (width == 0) {
        out[row++] = Long.MAX_VALUE;
        continue;
      }
      least = Buffers.atLeast(least, width + 1);
      long[] suffixes = least;
      long min = Long.MAX_VALUE;
      for (int back = 1; back <= width; back++) {
        min = Math.min(min, values[split - back]);
        suffixes[back] = min;
      }
      min = Long.MAX_VALUE;
      for (int next = split; row < count && starts[row] < split; row++) {
        int end = ends[row];
        if (next + 1 == end) {
          min = Math.min(min, values[next++]);
        } else {
          for (; next < end; next++) {
            min = Math.min(min, values[next]);
          }
        }
        out[row] = Math.min(suffixes[split - starts[row]], min);
      }
    }
  }

  private static double centered(double sumX, double sumY, double products, int count) {
    boolean overflowed = Double.isInfinite(products) && Double.isFinite(sumX + sumY);
    return overflowed ? products : products - sumX * (sumY / count);
  }
}
