package io.github.ndarrayspark.engine.internal.frame;

import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.Arrays;

/**
 * Aggregates over {@link Frames} as Spark's window functions do, at a cost a row that does not
 * depend on their width. A value leaves no trace in the frames that do not hold it.
 *
 * <p>Call {@link #over} and then any number of aggregates. Each writes one result a frame, from
 * position 0, and {@link #validity} says which are not NULL. One instance serves one thread, and
 * allocates only to grow.
 */
public final class Sliding {
  private static final long NEGATIVE_ZERO = Long.MIN_VALUE;

  private final TwoStacks stacks = new TwoStacks();
  private final Frames packedFrames = new Frames();

  /** The frames over the values that are not NULL. */
  private Frames frames;

  /** Where those values are, or null if they are all. */
  private int[] kept;

  private int[] positions = new int[0];
  private int[] ranks = new int[0];
  private double[] doubles = new double[0];
  private double[] partners = new double[0];
  private long[] longs = new long[0];
  private long[] keys = new long[0];
  private long[] results = new long[0];

  /** Takes the frames, and the input's validity: a set bit for each value, or null for all. */
  public Sliding over(Frames given, long[] validity) {
    frames = given;
    kept = null;
    if (validity == null) {
      return this;
    }
    int first = given.first();
    int stop = given.stop();
    ranks = Buffers.atLeast(ranks, stop + 1);
    positions = Buffers.atLeast(positions, stop - first + 1);
    int rank = 0;
    for (int i = first; i < stop; i++) {
      ranks[i] = rank;
      positions[rank] = i;
      rank += (int) (validity[i >>> 6] >>> i) & 1;
    }
    ranks[stop] = rank;
    if (rank < stop - first) {
      kept = positions;
      frames = packedFrames.clear();
      frames.reserve(given.count);
      frames.count = given.count;
      for (int row = 0; row < given.count; row++) {
        frames.starts[row] = ranks[given.starts[row]];
        frames.ends[row] = ranks[given.ends[row]];
      }
    }
    return this;
  }

  /**
   * The bits of the frames that hold at least so many values, or null if all do. Sample variances
   * need two values and the other aggregates one.
   *
   * @param out has a bit for each frame, and is what is returned unless that is null
   */
  public long[] validity(int least, long[] out) {
    int[] starts = frames.starts;
    int[] ends = frames.ends;
    long[] bits = null;
    for (int row = 0; row < frames.count; row++) {
      if (ends[row] - starts[row] < least) {
        if (bits == null) {
          bits = out;
          Arrays.fill(bits, 0, (frames.count + 63) >>> 6, -1L);
        }
        Bits.clear(bits, row);
      }
    }
    return bits;
  }

  public void count(long[] out) {
    for (int row = 0; row < frames.count; row++) {
      out[row] = (long) frames.ends[row] - frames.starts[row];
    }
  }

  public void sum(double[] values, double[] out) {
    stacks.sum(packed(values), frames, out);
  }

  /** Sums that wrap around. Returns whether none did. */
  public boolean sum(long[] values, long[] out) {
    long[] terms = packed(values);
    int start = frames.first();
    int end = start;
    long highs = 0;
    long lows = 0;
    boolean fits = true;
    for (int row = 0; row < frames.count; row++) {
      for (; end < frames.ends[row]; end++) {
        highs += terms[end] >> Integer.SIZE;
        lows += terms[end] & 0xFFFFFFFFL;
      }
      for (; start < frames.starts[row]; start++) {
        highs -= terms[start] >> Integer.SIZE;
        lows -= terms[start] & 0xFFFFFFFFL;
      }
      long top = highs + (lows >> Integer.SIZE);
      fits &= top == (int) top;
      out[row] = (highs << Integer.SIZE) + lows;
    }
    return fits;
  }

  public void avg(double[] values, double[] out) {
    sum(values, out);
    divideByCount(0, out);
  }

  public void varianceOfSample(double[] values, double[] out) {
    coDeviations(values, values, out);
    divideByCount(1, out);
  }

  public void varianceOfPopulation(double[] values, double[] out) {
    coDeviations(values, values, out);
    divideByCount(0, out);
  }

  /** The sums of products of deviations from the means, of two series that are NULL together. */
  public void coDeviations(double[] xs, double[] ys, double[] out) {
    double[] x = packed(xs);
    double[] y = xs == ys ? x : ys;
    if (xs != ys && kept != null) {
      partners = gather(ys, partners);
      y = partners;
    }
    stacks.coDeviations(x, y, frames, out);
  }

  /** Where the first value lies of a frame that has one. */
  public int first(int row) {
    return kept == null ? frames.starts[row] : kept[frames.starts[row]];
  }

  /** Where the last value lies of a frame that has one. */
  public int last(int row) {
    return kept == null ? frames.ends[row] - 1 : kept[frames.ends[row] - 1];
  }

  /** Turns variances into standard deviations. */
  public void squareRoots(double[] out) {
    int count = frames.count;
    for (int row = 0; row < count; row++) {
      out[row] = Math.sqrt(out[row]);
    }
  }

  public void min(long[] values, long[] out) {
    stacks.min(packed(values), frames, out);
  }

  public void max(long[] values, long[] out) {
    long[] terms = packed(values);
    keys = Buffers.atLeast(keys, frames.stop());
    for (int i = frames.first(), stop = frames.stop(); i < stop; i++) {
      keys[i] = ~terms[i];
    }
    stacks.min(keys, frames, out);
    for (int row = 0; row < frames.count; row++) {
      out[row] = ~out[row];
    }
  }

  /** NaN is the greatest value, and of two zeros the earlier counts. */
  public void min(double[] values, double[] out) {
    extreme(packed(values), 0, out);
  }

  /** NaN is the greatest value, and of two zeros the earlier counts. */
  public void max(double[] values, double[] out) {
    extreme(packed(values), -1, out);
  }

  /** The least by keys that order as Spark's doubles do, with the given bits of them flipped. */
  private void extreme(double[] values, long flip, double[] out) {
    keys = Buffers.atLeast(keys, frames.stop());
    results = Buffers.atLeast(results, frames.count);
    boolean hasNegativeZero = false;
    for (int i = frames.first(), stop = frames.stop(); i < stop; i++) {
      long bits = Double.doubleToLongBits(values[i]);
      hasNegativeZero |= bits == NEGATIVE_ZERO;
      keys[i] = ordered(bits) ^ flip;
    }
    stacks.min(keys, frames, results);
    for (int row = 0; row < frames.count; row++) {
      out[row] = Double.longBitsToDouble(ordered(results[row] ^ flip));
    }
    for (int row = 0, zero = 0; hasNegativeZero && row < frames.count; row++) {
      if (out[row] == 0) {
        zero = Math.max(zero, frames.starts[row]);
        while (values[zero] != 0) {
          zero++;
        }
        out[row] = values[zero];
      }
    }
  }

  /** Its own inverse. */
  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  private void divideByCount(int less, double[] out) {
    int[] starts = frames.starts;
    int[] ends = frames.ends;
    int count = frames.count;
    for (int row = 0; row < count; row++) {
      out[row] /= ends[row] - starts[row] - less;
    }
  }

  private double[] packed(double[] values) {
    if (kept == null) {
      return values;
    }
    doubles = gather(values, doubles);
    return doubles;
  }

  private double[] gather(double[] values, double[] buffer) {
    double[] out = Buffers.atLeast(buffer, frames.stop());
    for (int i = 0, stop = frames.stop(); i < stop; i++) {
      out[i] = values[kept[i]];
    }
    return out;
  }

  private long[] packed(long[] values) {
    if (kept == null) {
      return values;
    }
    longs = Buffers.atLeast(longs, frames.stop());
    for (int i = 0, stop = frames.stop(); i < stop; i++) {
      longs[i] = values[kept[i]];
    }
    return longs;
  }
}
