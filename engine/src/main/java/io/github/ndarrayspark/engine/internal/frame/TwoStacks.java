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
  private double[] squares = new double[0];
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
   * The sums of squared deviations from each frame's mean. Values are measured from the last one
   * before the split, which is in every frame that uses it, so little cancels and equal values give
   * exactly zero.
   */
  void squaredDeviations(double[] values, Frames frames, double[] out) {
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
      double[] suffixSums = sums;
      squares = Buffers.atLeast(squares, width + 1);
      double[] suffixSquares = squares;
      double pivot = values[split - 1];
      double sum = 0;
      double square = 0;
      for (int back = 1; back <= width; back++) {
        double deviation = values[split - back] - pivot;
        sum += deviation;
        square += deviation * deviation;
        suffixSums[back] = sum;
        suffixSquares[back] = square;
      }
      sum = 0;
      square = 0;
      for (int next = split; row < count && starts[row] < split; row++) {
        int end = ends[row];
        while (next < end) {
          double deviation = values[next++] - pivot;
          sum += deviation;
          square += deviation * deviation;
        }
        int back = split - starts[row];
        out[row] =
            centered(suffixSums[back] + sum, suffixSquares[back] + square, end - starts[row]);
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

  private static double centered(double sum, double squares, int count) {
    if (squares == Double.POSITIVE_INFINITY && Double.isFinite(sum)) {
      return squares;
    }
    double centered = squares - sum * (sum / count);
    return centered < 0 ? 0 : centered;
  }
}
