package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;

/** Double-precision numbers. */
public final class DoubleVector extends Vector {
  private final double[] values;

  public DoubleVector(DType type, double[] values, int length, long[] validity) {
    super(type, length, validity);
    this.values = values;
  }

  public double[] values() {
    return values;
  }

  @Override
  public DoubleVector take(int[] positions) {
    double[] taken = new double[positions.length];
    for (int i = 0; i < taken.length; i++) {
      taken[i] = values[positions[i]];
    }
    return new DoubleVector(type(), taken, taken.length, Bits.take(validity(), positions));
  }

  @Override
  public DoubleVector slice(int from, int to) {
    return new DoubleVector(
        type(), Arrays.copyOfRange(values, from, to), to - from, Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return 8L * length();
  }

  @Override
  Object box(int index) {
    return values[index];
  }
}
