package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BitPackedEncoding;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import java.util.Arrays;

/**
 * A narrow frame for bit-packing, with the few values outside it as exceptions.
 *
 * @param cost in bytes, as {@link Node#cost} counts
 */
record Outliers(int centre, int width, int count, double cost) {
  /** What an exception costs beside its value: its position, and the time to put it in place. */
  private static final int EXCEPTION_BITS = 24;

  private static final int HEADER_BYTES = 12;

  /** A prime, which no tile shape is in step with. */
  private static final int GUESS_STEP = 17;

  /** The cheapest frame that leaves out some values, or null if none leaves out few. */
  static Outliers find(IntVector vector, Sample sample) {
    return find(vector, sample, 1);
  }

  /** About the least that such a frame would cost, judging by some of the values. */
  static double guessCost(IntVector vector, Sample sample) {
    return find(vector, sample, GUESS_STEP).cost;
  }

  private static Outliers find(IntVector vector, Sample sample, int step) {
    int[] values = vector.values();
    int length = vector.length();
    int centre = centre(sample);
    // Four tables, so that neighbours of one width do not wait for each other's count.
    int[] countOfWidth = new int[4 * (Integer.SIZE + 1)];
    for (int i = 0; i < length; i += step) {
      countOfWidth[4 * width(values[i], centre) + (i & 3)] += step;
    }
    Outliers best = null;
    double exceptionBits = 0;
    for (int width = Integer.SIZE - 1, count = 0; width >= 0; width--) {
      int wider = 0;
      for (int table = 0; table < 4; table++) {
        wider += countOfWidth[4 * (width + 1) + table];
      }
      count += wider;
      exceptionBits += (double) wider * (width + 1 + EXCEPTION_BITS);
      double cost = HEADER_BYTES + ((double) width * length + exceptionBits) / Byte.SIZE;
      // A guess may have passed over the outliers, or count on as many as it likes.
      boolean isFew = step > 1 || (count > 0 && count < length / 4);
      if (isFew && (best == null || cost < best.cost)) {
        best = new Outliers(centre, width, count, cost);
      }
    }
    return best;
  }

  Node write(IntVector vector, Hints hints) {
    int[] inliers = Arrays.copyOf(vector.values(), vector.length());
    int[] positions = new int[count];
    for (int i = 0, found = 0; found < count; i++) {
      if (width(inliers[i], centre) > width) {
        positions[found++] = i;
        inliers[i] = centre;
      }
    }
    Node base =
        width == 0
            ? ConstantEncoding.write(centre)
            : new BitPackedEncoding.Frames(Words.ints(inliers)).write();
    return PatchedEncoding.write(base, vector, positions, hints);
  }

  /** A value that most equal, or else the middle of the range that most lie in. */
  private static int centre(Sample sample) {
    if (sample.medianShare() > 0.8) {
      return (int) sample.quantile(0.5);
    }
    long low = sample.quantile(0.02);
    long high = sample.quantile(0.98);
    long innerLow = sample.quantile(0.1);
    long innerHigh = sample.quantile(0.9);
    boolean hasFarTail = high - low > 8 * (innerHigh - innerLow + 1);
    return (int) ((hasFarTail ? innerLow + innerHigh + 1 : low + high + 1) >> 1);
  }

  /** The width of the narrowest frame around the centre that holds a value. */
  private static int width(int value, int centre) {
    int distance = value - centre;
    return Integer.SIZE - Integer.numberOfLeadingZeros((distance << 1) ^ (distance >> 31));
  }
}
