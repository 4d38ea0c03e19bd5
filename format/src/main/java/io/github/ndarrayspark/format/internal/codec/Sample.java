package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Axis;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.function.LongPredicate;

/** A few fixed-width values from all over a vector, from which sizes are estimated. */
public final class Sample {
  private static final int MAX_SIZE = 512;

  /** How many neighbouring values a trial encodes. */
  static final int WINDOW = 2048;

  private final Vector vector;
  private final Hints hints;
  private final int[] positions;
  private final long[] words;
  private long[] sorted;
  private double bits = Double.NaN;
  private double leastBits = Double.NaN;

  public Sample(Vector vector, Hints hints) {
    this.vector = vector;
    this.hints = hints;
    int length = vector.length();
    positions = new int[Math.min(length, Math.max(MAX_SIZE / 4, Math.min(MAX_SIZE, length / 16)))];
    words = new long[positions.length];
    for (int i = 0; i < positions.length; i++) {
      // One value from each stretch, at an offset that no tile shape is in step with.
      int from = (int) ((long) length * i / positions.length);
      int to = (int) ((long) length * (i + 1) / positions.length);
      int hash = (i * 0x9E3779B9) ^ ((i * 0x9E3779B9) >>> 15);
      positions[i] = from + Integer.remainderUnsigned((hash * 0x85EBCA6B) >>> 4, to - from);
      words[i] = Words.get(vector, positions[i]);
    }
  }

  /** Neighbouring values from the middle of a vector. */
  static Vector window(Vector vector) {
    int from = Math.max(0, (vector.length() - WINDOW) / 2);
    return vector.slice(from, Math.min(vector.length(), from + WINDOW));
  }

  public static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }

  /** Up to {@code count} of the needed values. */
  public Vector values(int count) {
    int[] needed = Arrays.stream(positions).filter(hints::needs).toArray();
    int[] pool = needed.length == 0 ? positions : needed;
    int[] chosen = new int[Math.min(count, pool.length)];
    Arrays.setAll(chosen, i -> pool[i * pool.length / chosen.length]);
    return vector.take(chosen);
  }

  /** The word that a share of the words lie below. */
  long quantile(double share) {
    return sorted()[Math.min(words.length - 1, (int) (share * words.length))];
  }

  /** The share of the words that pass a test. */
  double share(LongPredicate test) {
    int passed = 0;
    for (long word : words) {
      passed += test.test(word) ? 1 : 0;
    }
    return (double) passed / words.length;
  }

  /** The share of the words that equal their median. */
  double medianShare() {
    long median = quantile(0.5);
    return share(word -> word == median);
  }

  /** Whether values repeat the one before much more often than one common value explains. */
  boolean hasRuns() {
    int changes = 0;
    for (int i = 0; i < positions.length; i++) {
      changes += positions[i] > 0 && Words.get(vector, positions[i] - 1) == words[i] ? 0 : 1;
    }
    double share = (double) changes / positions.length;
    return share < 0.55 && share <= 1.2 * (1 - medianShare());
  }

  /** The bits that a value would take as a code, with its share of the dictionary. */
  double dictionaryBits() {
    double distinct = distinct();
    double span = (double) quantile(1) - (double) quantile(0);
    double entryBits = log2(span / distinct + 1) + 2;
    return log2(distinct) + (distinct * entryBits + 64) / vector.length();
  }

  /** How many distinct values the vector has, by Chao's estimator. */
  double distinct() {
    long[] ordered = sorted();
    int seen = 0;
    int once = 0;
    int twice = 0;
    for (int from = 0, to = 1; to <= ordered.length; to++) {
      if (to == ordered.length || ordered[to] != ordered[from]) {
        seen++;
        once += to - from == 1 ? 1 : 0;
        twice += to - from == 2 ? 1 : 0;
        from = to;
      }
    }
    double unseen = ordered.length == vector.length() ? 0 : once * (once - 1) / (2.0 * twice + 2);
    return Math.min(vector.length(), seen + unseen);
  }

  /** The bits that a value would take after entropy coding. */
  double bits() {
    if (Double.isNaN(bits)) {
      bits = estimateBits();
    }
    return bits;
  }

  private double estimateBits() {
    long[] needed = new long[words.length];
    int count = 0;
    for (int i = 0; i < words.length; i++) {
      needed[count] = words[i];
      count += hints.needs(positions[i]) ? 1 : 0;
    }
    return bits(needed, count);
  }

  /** The bits that a value would take by itself or as a difference, whichever is least. */
  double leastBits() {
    if (Double.isNaN(leastBits)) {
      leastBits =
          Axis.of(hints.shapeOf(vector)).stream().mapToDouble(this::bits).reduce(bits(), Math::min);
    }
    return leastBits;
  }

  /** The bits that a difference along an axis would take after entropy coding. */
  double bits(Axis axis) {
    long[] differences = new long[words.length];
    int count = 0;
    for (int i = 0; i < words.length; i++) {
      int before = positions[i] - axis.stride();
      if (axis.hasPredecessor(positions[i]) && hints.needs(positions[i]) && hints.needs(before)) {
        long difference = words[i] - Words.get(vector, before);
        differences[count++] = vector instanceof IntVector ? (int) difference : difference;
      }
    }
    return bits(differences, count);
  }

  /**
   * The bits that a value would take as a residual from a baseline along an axis. The four corners
   * of a rectangle cancel any baseline and leave twice the noise, which is one bit more.
   */
  double baselineBits(Axis axis) {
    long[] corners = new long[words.length];
    int stride = axis.stride();
    for (int i = 0; i < words.length; i++) {
      int at = positions[i];
      int along = at % axis.period() / stride;
      int down = ((along + axis.size() / 2) % axis.size() - along) * stride;
      int across = (at % stride + stride / 2 + stride / 7) % stride - at % stride;
      corners[i] =
          words[i]
              - Words.get(vector, at + down)
              - Words.get(vector, at + across)
              + Words.get(vector, at + down + across);
    }
    double residual = Math.max(0, bits(corners, corners.length) - 1);
    return residual + residual / axis.size();
  }

  /** The entropy of the signs and lengths of distances from the median, plus their lower bits. */
  static double bits(long[] values, int count) {
    if (count == 0) {
      return Long.SIZE;
    }
    long[] few = new long[Math.min(count, 31)];
    Arrays.setAll(few, i -> values[i * count / few.length]);
    Arrays.sort(few);
    long median = few[few.length / 2];
    int[] classes = new int[2 * Long.SIZE];
    for (int i = 0; i < count; i++) {
      long distance = values[i] - median;
      int length = Long.SIZE - Long.numberOfLeadingZeros(distance ^ (distance >> 63));
      classes[2 * length + (int) (distance >>> 63)]++;
    }
    double bits = 0;
    for (int i = 0; i < classes.length; i++) {
      double share = (double) classes[i] / count;
      bits += share == 0 ? 0 : share * (Math.max(0, i / 2 - 1) - log2(share));
    }
    return bits;
  }

  private long[] sorted() {
    if (sorted == null) {
      sorted = words.clone();
      Arrays.sort(sorted);
    }
    return sorted;
  }
}
