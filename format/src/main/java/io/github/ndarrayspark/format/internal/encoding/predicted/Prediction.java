package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * A fit of {@link PredictedEncoding} to some values, which tells what it promises and writes it.
 */
public final class Prediction {
  /** A slice decodes the planes of its chain up to its own, so chains are short. */
  private static final int CHAIN = 8;

  /** The share of the bits that leaning on the plane before must save. */
  private static final double CHAIN_GAIN = 0.03;

  private final int[] values;
  private final long[] needed;
  private final Planes planes;
  private final int[] alone;
  private final int[] leaning;
  private final long[] sample;

  private Prediction(int[] values, long[] needed, Planes flat) {
    this.values = values;
    this.needed = needed;
    Weights weights = new Weights(values, flat, needed);
    this.alone = weights.fit(Kernels.SPATIAL_TAPS);
    this.leaning = flat.count() > 1 ? weights.fit(Kernels.TAPS) : alone;
    long[] apart = weights.residuals(alone);
    long[] together = weights.residuals(leaning);
    double bits = Weights.bits(apart);
    boolean chains = Weights.bits(together) < bits - Math.max(0.15, bits * CHAIN_GAIN);
    this.planes = chains ? flat.chained(CHAIN) : flat;
    this.sample = chains ? together : apart;
  }

  /** The fit to integers, or null unless their shape has planes. */
  public static Prediction of(IntVector vector, Hints hints) {
    Planes planes = Planes.of(hints.shapeOf(vector), vector.length());
    return planes == null ? null : new Prediction(vector.values(), hints.needed(), planes);
  }

  /** The node of floats, or null without planes or if over {@code maxMisses} need patching. */
  public static Node tryWrite(Vector floats, int maxMisses, Hints hints) {
    int length = floats.length();
    Planes planes = Planes.of(hints.shapeOf(floats), length);
    if (planes == null) {
      return null;
    }
    long[] words = FixedPoint.widen(floats);
    FixedPoint split = FixedPoint.of(words, floats instanceof FloatVector);
    long[] misses = Bits.none(length);
    int[] units = split.units(words, misses);
    int[] exceptions = Bits.positions(Bits.and(misses, hints.needed()), length);
    if (exceptions.length > maxMisses) {
      return null;
    }
    long[] needed = hints.needed() == null ? null : hints.needed().clone();
    for (int position : exceptions) {
      if (!FixedPoint.isFinite(words[position])) {
        needed = needed == null ? Bits.all(length) : needed;
        Bits.clear(needed, position);
      }
    }
    Node node = new Prediction(units, needed, planes).write(split, words, hints);
    return PatchedEncoding.write(node, floats, exceptions, hints);
  }

  /** What it leaves of some of the values. */
  public long[] sampledResiduals() {
    return sample;
  }

  public Node write(Hints hints) {
    return write(null, null, hints);
  }

  private Node write(FixedPoint split, long[] words, Hints hints) {
    int count = planes.count();
    int cells = planes.cells();
    long[] kept = worthMarking() ? needed : null;
    int[] heads = new int[count];
    int[] starts = new int[count + 1];
    int[] residuals = new int[count * Rice.padded(cells)];
    int[] now = new int[Kernels.planeSize(planes.rows(), planes.width())];
    int[] before = now.clone();
    for (int plane = 0; plane < count; plane++) {
      heads[plane] = head(plane * cells, kept);
      int end = subtract(plane, heads[plane], kept, before, now, residuals, starts[plane]);
      starts[plane + 1] = Rice.padded(end);
      int[] swapped = before;
      before = now;
      now = swapped;
    }
    long[] sums = Rice.sums(residuals, starts[count]);
    int[] codes = new int[sums.length];
    int shift = Rice.GREATEST_SHIFT;
    long least = Long.MAX_VALUE;
    for (int tried = shift; tried >= Rice.LEAST_SHIFT; tried--) {
      long bits = choose(sums, starts, tried, codes);
      if (bits < least) {
        least = bits;
        shift = tried;
      }
    }
    choose(sums, starts, shift, codes);

    Node node = new Node(PredictedEncoding.ID).varint(planes.width()).varint(planes.rows());
    node.varint(planes.chain()).varint(shift);
    Arrays.stream(alone, 0, Kernels.SPATIAL_TAPS).forEach(node::signed);
    Arrays.stream(leaning, 0, planes.chain() > 1 ? Kernels.TAPS : 0).forEach(node::signed);
    if (split != null) {
      split.write(node);
    }
    Node body = new Node();
    int first = 0;
    for (int plane = 0; plane < count; plane++) {
      node.signed(heads[plane] - (plane == 0 ? 0 : heads[plane - 1]));
      int start = body.size();
      if (split != null) {
        split.writeTails(words, values, kept, plane * cells, (plane + 1) * cells, body);
        node.varint(body.size() - start);
        start = body.size();
      }
      Rice.write(residuals, starts[plane], starts[plane + 1], codes, first, shift, body);
      node.varint(body.size() - start);
      first += Rice.blocks(starts[plane + 1] - starts[plane], shift);
    }
    node.varint(kept == null ? 0 : 1);
    if (kept != null) {
      node.child(hints.below(null).encode(new BoolVector(kept, count * cells, null)));
    }
    node.varint(first).child(hints.below(null).encode(Words.ints(Arrays.copyOf(codes, first))));
    return node.child(body);
  }

  private boolean worthMarking() {
    int length = planes.count() * planes.cells();
    return needed != null && Bits.count(needed, length) < length;
  }

  private static long choose(long[] sums, int[] starts, int shift, int[] codes) {
    long bits = 0;
    for (int plane = 0, at = 0; plane < starts.length - 1; plane++) {
      int from = starts[plane];
      int to = starts[plane + 1];
      bits += Rice.choose(sums, from / Rice.GROUP, to / Rice.GROUP, shift, codes, at);
      at += Rice.blocks(to - from, shift);
    }
    return bits;
  }

  /** The plane's first needed value. */
  private int head(int from, long[] kept) {
    int at = from;
    while (kept != null && at < from + planes.cells() - 1 && !Bits.get(kept, at)) {
      at++;
    }
    return values[at];
  }

  /**
   * Appends the zigzag residuals of a plane's needed values, and returns their end. A value that is
   * not needed becomes what is predicted for it.
   */
  private int subtract(
      int plane, int head, long[] kept, int[] before, int[] now, int[] residuals, int start) {
    int[] weights = planes.leans(plane) ? leaning : alone;
    int width = planes.width();
    int stride = Kernels.rowStride(width);
    int[] zeros = new int[stride];
    int end = start;
    int above = head;
    for (int row = 0; row < planes.rows(); row++) {
      int from = plane * planes.cells() + row * width;
      int at = (row + 2) * stride;

      Kernels.BEST.predictRow(zeros, 0, width, weights, before, now, at);
      if (kept == null) {
        subtractRow(from, width, above, now, at, residuals, end);
        end += width;
        above = values[from];
      } else {
        end = subtractSome(from, above, kept, now, at, residuals, end);
        above += now[at];
      }
    }
    return end;
  }

  /** Replaces a row's predicted differences by the true ones. */
  private void subtractRow(
      int from, int width, int above, int[] now, int at, int[] residuals, int end) {
    int left = above;
    for (int x = 0; x < width; x++) {
      int value = values[from + x];
      int residual = value - left - now[at + x];
      now[at + x] = value - left;
      residuals[end + x] = (residual << 1) ^ (residual >> 31);
      left = value;
    }
  }

  private int subtractSome(
      int from, int above, long[] kept, int[] now, int at, int[] residuals, int start) {
    int end = start;
    int left = above;
    for (int x = 0; x < planes.width(); x++) {
      if (Bits.get(kept, from + x)) {
        int residual = values[from + x] - left - now[at + x];
        now[at + x] += residual;
        residuals[end++] = (residual << 1) ^ (residual >> 31);
      }
      left += now[at + x];
    }
    return end;
  }
}
