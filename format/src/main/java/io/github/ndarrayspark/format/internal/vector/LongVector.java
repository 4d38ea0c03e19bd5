package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;

/** Values of the types that are physically 64-bit integers. */
public final class LongVector extends Vector {
  private final long[] values;

  public LongVector(DType type, long[] values, int length, long[] validity) {
    super(type, length, validity);
    this.values = values;
  }

  public long[] values() {
    return values;
  }

  @Override
  public LongVector take(int[] positions) {
    long[] taken = new long[positions.length];
    for (int i = 0; i < taken.length; i++) {
      taken[i] = values[positions[i]];
    }
    return new LongVector(type(), taken, taken.length, Bits.take(validity(), positions));
  }

  @Override
  public LongVector slice(int from, int to) {
    return new LongVector(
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
