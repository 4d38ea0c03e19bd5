package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** A column over a vector, in which scalars may be as wide as in a lane. */
final class Canonical extends Series {
  private final Vector values;
  private Shape shape;

  Canonical(DType type, Vector values) {
    super(type, values.length());
    this.values = values;
  }

  @Override
  public Shape shape() {
    if (shape == null) {
      shape = values instanceof ListVector lists ? shapeOf(lists) : Shape.SCALAR;
    }
    return shape;
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    if (!(values instanceof ListVector lists)) {
      Transfers.load(values, from, count, out, at);
      return;
    }
    int[] offsets = lists.offsets();
    if (level == SIZES) {
      for (int i = 0; i < count; i++) {
        out.longs[at + i] = (long) offsets[from + i + 1] - offsets[from + i];
      }
      out.nulls.addMissing(lists.validity(), from, count, at);
    } else if (shape().isFull() && level < shape.width()) {
      Transfers.loadEvery(shape.width(), lists.elements(), offsets[from] + level, count, out, at);
    } else {
      for (int i = 0; i < count; i++) {
        int item = offsets[from + i] + level;
        if (item >= offsets[from + i + 1]
            || lists.isNull(from + i)
            || lists.elements().isNull(item)) {
          out.nulls.set(at + i);
        } else {
          Transfers.loadOne(lists.elements(), item, out, at + i);
        }
      }
    }
  }

  @Override
  Vector toVector() {
    return Transfers.narrow(values, type());
  }

  private static Shape shapeOf(ListVector lists) {
    int[] offsets = lists.offsets();
    int width = 0;
    for (int row = 0; row < lists.length(); row++) {
      width = Math.max(width, offsets[row + 1] - offsets[row]);
    }
    return new Shape(
        width,
        (long) width * lists.length() == offsets[lists.length()]
            && lists.nullCount() == 0
            && lists.elements().nullCount() == 0);
  }
}
