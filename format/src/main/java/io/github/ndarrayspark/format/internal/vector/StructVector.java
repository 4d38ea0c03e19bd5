package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;

/** Structs as one vector a field. */
public final class StructVector extends Vector {
  private final List<Vector> members;

  public StructVector(DType type, List<Vector> members, int length, long[] validity) {
    super(type, length, validity);
    this.members = List.copyOf(members);
  }

  public List<Vector> members() {
    return members;
  }

  @Override
  public StructVector take(int[] positions) {
    return new StructVector(
        type(),
        members.stream().map(member -> member.take(positions)).toList(),
        positions.length,
        Bits.take(validity(), positions));
  }

  @Override
  public StructVector slice(int from, int to) {
    return new StructVector(
        type(),
        members.stream().map(member -> member.slice(from, to)).toList(),
        to - from,
        Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return length() / 8 + members.stream().mapToLong(Vector::byteSize).sum();
  }

  @Override
  Object box(int index) {
    return members.stream().map(member -> member.get(index)).toList();
  }
}
