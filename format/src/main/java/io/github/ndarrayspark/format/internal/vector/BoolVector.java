package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;

/** Booleans, one bit each. */
public final class BoolVector extends Vector {
  private final long[] bits;

  public BoolVector(long[] bits, int length, long[] validity) {
    super(DType.BOOL, length, validity);
    this.bits = bits;
  }

  public long[] bits() {
    return bits;
  }

  public boolean value(int index) {
    return Bits.get(bits, index);
  }

  @Override
  public BoolVector take(int[] positions) {
    return new BoolVector(
        Bits.take(bits, positions), positions.length, Bits.take(validity(), positions));
  }

  @Override
  public BoolVector slice(int from, int to) {
    return new BoolVector(Bits.slice(bits, from, to), to - from, Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return (length() + 7L) / 8;
  }

  @Override
  Object box(int index) {
    return value(index);
  }
}
