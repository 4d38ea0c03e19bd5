package io.github.ndarrayspark.format.internal.encoding.floats;

import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the {@link Lattice} of floats, and goes between them and its digits. */
public final class Lattices {
  /** With fewer distinct values than this, even spacing may be chance. */
  private static final int FEW = 32;

  private Lattices() {}

  /** The lattice that some floats lie on or very near, or null if there is none. */
  public static Lattice find(Vector sample) {
    double[] values =
        IntStream.range(0, sample.length())
            .mapToDouble(i -> Words.asDouble(sample, i))
            .filter(Double::isFinite)
            .toArray();
    Arrays.sort(values);
    double[] gaps = new double[values.length];
    int count = 0;
    for (int i = 1; i < values.length; i++) {
      gaps[count] = values[i] - values[i - 1];
      count += gaps[count] > 0 ? 1 : 0;
    }
    if (count < FEW) {
      return null;
    }
    double greatest = Math.max(-values[0], values[values.length - 1]);

    Arrays.sort(gaps, 0, count);
    double step = gaps[0] < 4 * grain(sample, greatest) ? Double.NaN : commonStep(gaps, count);
    return step > 0 ? fit(values, step) : null;
  }

  /** Each gap refines the step by which the next, wider one is counted. NaN if one is off it. */
  private static double commonStep(double[] gaps, int count) {
    double width = gaps[0];
    double steps = 1;
    for (int i = 1; i < count; i++) {
      double ratio = gaps[i] / width * steps;
      if (!(Math.abs(ratio - Math.rint(ratio)) < 0.3)) {
        return Double.NaN;
      }
      width += gaps[i];
      steps += Math.rint(ratio);
    }
    return width / steps;
  }

  /** The line through the ends, corrected by least squares. */
  private static Lattice fit(double[] sorted, double step) {
    int count = sorted.length;
    double[] digits = new double[count];
    Arrays.setAll(digits, i -> Math.rint((sorted[i] - sorted[0]) / step));
    double scale = (sorted[count - 1] - sorted[0]) / digits[count - 1];
    double middle = Arrays.stream(digits).sum() / count;
    double shift = 0;
    double tilt = 0;
    double spread = 0;
    for (int i = 0; i < count; i++) {
      double miss = sorted[i] - (digits[i] * scale + sorted[0]);
      shift += miss / count;
      tilt += miss * (digits[i] - middle);
      spread += (digits[i] - middle) * (digits[i] - middle);
    }
    return new Lattice(scale + tilt / spread, sorted[0] + (shift - middle * tilt / spread), false);
  }

  /** Whether nearly all of some floats lie exactly on a lattice that is coarser than they are. */
  public static boolean holds(Lattice lattice, Vector sample) {
    Vector decoded =
        floats(lattice, digits(lattice, sample), sample.length(), sample.type(), Scratch.NONE);
    long misses =
        IntStream.range(0, sample.length())
            .filter(
                i ->
                    Words.get(decoded, i) != Words.get(sample, i)
                        || Math.abs(lattice.scale()) < grain(sample, Words.asDouble(sample, i)))
            .count();
    return misses <= sample.length() / 8;
  }

  private static double grain(Vector floats, double value) {
    return floats instanceof FloatVector ? Math.ulp((float) value) : Math.ulp(value);
  }

  /** The digits that come closest to each value. */
  static int[] digits(Lattice lattice, Vector floats) {
    double offset = lattice.offset();
    int[] digits = new int[floats.length()];
    double inverse = 1 / lattice.scale();
    for (int i = 0; i < digits.length; i++) {
      digits[i] = (int) Math.rint((Words.asDouble(floats, i) - offset) * inverse);
    }
    return digits;
  }

  static Vector floats(Lattice lattice, int[] digits, int count, DType type, Scratch scratch) {
    double scale = lattice.scale();
    double offset = lattice.offset();
    Vector out = Words.allocate(type, count, scratch);
    float narrowScale = (float) scale;
    float narrowOffset = (float) offset;
    if (out instanceof FloatVector floats) {
      float[] values = floats.values();
      if (lattice.single()) {
        Kernels.BEST.multiply(digits, 0, count, narrowScale, values, 0);
        for (int i = 0; i < count; i++) {
          values[i] += narrowOffset;
        }
      } else {
        for (int i = 0; i < count; i++) {
          values[i] = (float) (digits[i] * scale + offset);
        }
      }
      return out;
    }
    double[] values = ((DoubleVector) out).values();
    if (lattice.single()) {
      for (int i = 0; i < count; i++) {
        values[i] = (float) digits[i] * narrowScale + narrowOffset;
      }
    } else {
      Kernels.BEST.multiply(digits, 0, count, scale, values, 0);
      for (int i = 0; i < count; i++) {
        values[i] += offset;
      }
    }
    return out;
  }
}
