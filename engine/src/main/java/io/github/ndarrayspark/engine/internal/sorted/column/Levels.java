package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.encoding.Gather;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Arrays laid out level by level: every row's first element, then every second, and so on. */
final class Levels extends Series {
  private final Vector items;
  private final Vector sizes;
  private final Shape shape;

  /**
   * Items are NULL past an array's end, and may be as wide as in a lane.
   *
   * @param sizes null if every array has every level
   */
  Levels(DType type, int length, Vector items, Vector sizes) {
    super(type, length);
    this.items = items;
    this.sizes = sizes;
    this.shape = new Shape(items.length() / length, sizes == null && items.nullCount() == 0);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    if (level == SIZES && sizes == null) {
      Arrays.fill(out.longs, at, at + count, shape.width());
    } else if (level == SIZES) {
      Transfers.load(sizes, from, count, out, at);
    } else if (level < shape.width()) {
      Transfers.load(items, level * length() + from, count, out, at);
    } else {
      out.nulls.setRange(at, at + count);
    }
  }

  @Override
  Vector toVector() {
    if (!shape.isFull()) {
      return super.toVector();
    }
    int[] offsets = new int[length() + 1];
    Arrays.setAll(offsets, row -> row * shape.width());
    Vector narrow = Transfers.narrow(items, type().element());
    Vector elements = Gather.transpose(narrow, shape.width(), length(), Scratch.NONE);
    return new ListVector(offsets, elements, length(), null);
  }
}
