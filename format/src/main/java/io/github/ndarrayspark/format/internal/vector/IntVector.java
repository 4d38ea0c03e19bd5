package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;

/** Values of the types that are physically 32-bit integers. */
public final class IntVector extends Vector {
  private final int[] values;

  public IntVector(DType type, int[] values, int length, long[] validity) {
    super(type, length, validity);
    this.values = values;
  }

  public int[] values() {
    return values;
  }

  @Override
  public IntVector take(int[] positions) {
    int[] taken = new int[positions.length];
    for (int i = 0; i < taken.length; i++) {
      taken[i] = values[positions[i]];
    }
    return new IntVector(type(), taken, taken.length, Bits.take(validity(), positions));
  }

  @Override
  public IntVector slice(int from, int to) {
    return new IntVector(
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
