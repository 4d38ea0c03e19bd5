package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;

/** Lists laid end to end: list i is elements offsets[i] up to offsets[i + 1], from 0. */
public final class ListVector extends Vector {
  private final int[] offsets;
  private final Vector elements;

  public ListVector(int[] offsets, Vector elements, int length, long[] validity) {
    super(DType.listOf(elements.type()), length, validity);
    this.offsets = offsets;
    this.elements = elements;
  }

  public int[] offsets() {
    return offsets;
  }

  public Vector elements() {
    return elements;
  }

  @Override
  public ListVector take(int[] positions) {
    int[] ends = Offsets.take(offsets, positions);
    int[] items = new int[ends[positions.length]];
    for (int i = 0; i < positions.length; i++) {
      int shift = offsets[positions[i]] - ends[i];
      for (int item = ends[i]; item < ends[i + 1]; item++) {
        items[item] = item + shift;
      }
    }
    return new ListVector(
        ends, elements.take(items), positions.length, Bits.take(validity(), positions));
  }

  @Override
  public ListVector slice(int from, int to) {
    return new ListVector(
        Offsets.slice(offsets, from, to),
        elements.slice(offsets[from], offsets[to]),
        to - from,
        Bits.slice(validity(), from, to));
  }

  @Override
  public long byteSize() {
    return 4L * length() + elements.byteSize();
  }

  @Override
  Object box(int index) {
    List<Object> items = new ArrayList<>();
    for (int item = offsets[index]; item < offsets[index + 1]; item++) {
      items.add(elements.get(item));
    }
    return items;
  }
}
