package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;

/** Byte strings laid end to end: value i spans offsets[i] up to offsets[i + 1], from 0. */
public final class BytesVector extends Vector {
  private final int[] offsets;
  private final byte[] bytes;

  public BytesVector(DType type, int[] offsets, byte[] bytes, int length, long[] validity) {
    super(type, length, validity);
    this.offsets = offsets;
    this.bytes = bytes;
  }

  public int[] offsets() {
    return offsets;
  }

  public byte[] bytes() {
    return bytes;
  }

  public byte[] value(int index) {
    return Arrays.copyOfRange(bytes, offsets[index], offsets[index + 1]);
  }

  @Override
  public BytesVector take(int[] positions) {
    int[] ends = Offsets.take(offsets, positions);
    byte[] taken = new byte[ends[positions.length]];
    for (int i = 0; i < positions.length; i++) {
      System.arraycopy(bytes, offsets[positions[i]], taken, ends[i], ends[i + 1] - ends[i]);
    }
    return new BytesVector(type(), ends, taken, positions.length, Bits.take(validity(), positions));
  }

  @Override
  public BytesVector slice(int from, int to) {
    return new BytesVector(
        type(),
        Offsets.slice(offsets, from, to),
        Arrays.copyOfRange(bytes, offsets[from], offsets[to]),
        to - from,
        Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return 4L * length() + offsets[length()];
  }

  @Override
  Object box(int index) {
    return value(index);
  }
}
