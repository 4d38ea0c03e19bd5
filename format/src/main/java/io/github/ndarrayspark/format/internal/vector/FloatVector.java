package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;

/** Single-precision numbers. */
public final class FloatVector extends Vector {
  private final float[] values;

  public FloatVector(DType type, float[] values, int length, long[] validity) {
    super(type, length, validity);
    this.values = values;
  }

  public float[] values() {
    return values;
  }

  @Override
  public FloatVector take(int[] positions) {
    float[] taken = new float[positions.length];
    for (int i = 0; i < taken.length; i++) {
      taken[i] = values[positions[i]];
    }
    return new FloatVector(type(), taken, taken.length, Bits.take(validity(), positions));
  }

  @Override
  public FloatVector slice(int from, int to) {
    return new FloatVector(
        type(), Arrays.copyOfRange(values, from, to), to - from, Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return 4L * length();
  }

  @Override
  Object box(int index) {
    return values[index];
  }
}
