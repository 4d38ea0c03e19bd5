package io.github.ndarrayspark.engine.internal.resample;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Applies taps to a dense block of values, one axis at a time, so that a neighbourhood of n by n
 * costs 2n and not n squared.
 */
public final class Passes {
  private final int[] shape;
  private final Taps.Local[] taps;
  private final Scratch scratch;

  /** Takes the shape of the input, the last axis fastest, and taps or null for each axis. */
  public Passes(int[] shape, Taps.Local[] taps, Scratch scratch) {
    this.shape = shape;
    this.taps = taps;
    this.scratch = scratch;
  }

  private interface Step<A> {
    /** Takes the number of blocks before the axis, and of values after it. */
    A apply(A values, Taps.Local along, int outer, int inner);
  }

  public Passes unweighted() {
    return new Passes(
        shape,
        Arrays.stream(taps)
            .map(each -> each == null ? null : each.unweighted())
            .toArray(Taps.Local[]::new),
        scratch);
  }

  public double[] sums(double[] values) {
    return run(values, this::weigh);
  }

  /** Throws an ArithmeticException where a sum overflows. */
  public long[] sums(long[] values) {
    return run(values, (in, along, outer, inner) -> fold(in, along, outer, inner, false));
  }

  /** The greatest long where there is no tap. */
  public long[] least(long[] values) {
    return run(values, (in, along, outer, inner) -> fold(in, along, outer, inner, true));
  }

  /** What {@link #sums} gives where every value is 1. */
  public double[] totalWeights(int length) {
    double[] totals = scratch.doubles(length);
    totals[0] = 1;
    int done = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      int size = taps[axis] == null ? shape[axis] : taps[axis].outputs();
      for (int key = size - 1; key >= 0; key--) {
        System.arraycopy(totals, 0, totals, key * done, done);
        double weight = taps[axis] == null ? 1 : taps[axis].totalWeight(key);
        for (int i = key * done, end = weight == 1 ? i : i + done; i < end; i++) {
          totals[i] *= weight;
        }
      }
      done *= size;
    }
    return totals;
  }

  /** Axes that shrink the block go first, and those that swell it last. */
  private <A> A run(A given, Step<A> step) {
    int[] sizes = shape.clone();
    A values = given;
    for (int axis :
        IntStream.range(0, shape.length)
            .filter(each -> taps[each] != null)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> (double) taps[each].outputs() / shape[each]))
            .toList()) {
      int outer = Arrays.stream(sizes, 0, axis).reduce(1, Math::multiplyExact);
      int inner = Arrays.stream(sizes, axis + 1, sizes.length).reduce(1, Math::multiplyExact);
      values = step.apply(values, taps[axis], outer, inner);
      sizes[axis] = taps[axis].outputs();
    }
    return values;
  }

  private double[] weigh(double[] in, Taps.Local along, int outer, int inner) {
    int outputs = along.outputs();
    int[] starts = along.starts();
    int[] places = along.places();
    double[] weights = along.weights();
    double[] out = scratch.doubles(outer * outputs * inner);
    int[] runs = along.runs();
    for (int block = 0; block < outer; block++) {
      int base = block * along.inputs();
      for (int run = 0; run + 1 < runs.length; run++) {
        int key = runs[run];
        int to = (block * outputs + key) * inner;
        int length = (runs[run + 1] - key) * inner;
        int tap = starts[key];
        int end = starts[key + 1];
        if (length == 1) {
          double sum = 0;
          for (; tap < end; tap++) {
            sum += weights[tap] * in[base + places[tap]];
          }
          out[to] = sum;
          continue;
        }
        Arrays.fill(out, to, to + length, 0);
        for (; tap + 1 < end; tap += 2) {
          add(
              in,
              (base + places[tap]) * inner,
              weights[tap],
              (base + places[tap + 1]) * inner,
              weights[tap + 1],
              out,
              to,
              length);
        }
        if (tap < end) {
          add(in, (base + places[tap]) * inner, weights[tap], out, to, length);
        }
      }
    }
    return out;
  }

  private static void add(double[] in, int from, double weight, double[] out, int to, int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] += weight * in[from + i];
    }
  }

  private static void add(
      double[] in,
      int first,
      double ofFirst,
      int second,
      double ofSecond,
      double[] out,
      int to,
      int length) {
    for (int i = 0; i < length; i++) {
      out[to + i] += ofFirst * in[first + i] + ofSecond * in[second + i];
    }
  }

  private long[] fold(long[] in, Taps.Local along, int outer, int inner, boolean takesLeast) {
    int outputs = along.outputs();
    long[] out = scratch.longs(outer * outputs * inner);
    Arrays.fill(out, 0, outer * outputs * inner, takesLeast ? Long.MAX_VALUE : 0);
    for (int block = 0; block < outer; block++) {
      for (int key = 0; key < outputs; key++) {
        int to = (block * outputs + key) * inner;
        for (int tap = along.starts()[key]; tap < along.starts()[key + 1]; tap++) {
          int from = (block * along.inputs() + along.places()[tap]) * inner;
          for (int i = 0; i < inner; i++) {
            out[to + i] =
                takesLeast
                    ? Math.min(out[to + i], in[from + i])
                    : Math.addExact(out[to + i], in[from + i]);
          }
        }
      }
    }
    return out;
  }
}
