package io.github.ndarrayspark.udfs.internal.cell;

import org.apache.spark.sql.catalyst.util.ArrayData;

/** Neighbouring items of another array. Generated loops read them from that array itself. */
public final class RangeView extends BorrowedArray {
  private final ArrayData base;
  private final int start;
  private final Object values;

  private RangeView(ArrayData base, int start, int length, Object values, ArrayLayout layout) {
    super(layout, length);
    this.base = base;
    this.start = start;
    this.values = values;
  }

  /** The items {@code from} up to {@code to}, neither negative, as far as the array has them. */
  public static ArrayData of(ArrayData array, int from, int to, ArrayLayout layout) {
    int end = Math.min(to, array.numElements());
    int start = Math.min(from, end);
    return array instanceof RangeView view
        ? new RangeView(view.base, view.start + start, end - start, view.values, layout)
        : new RangeView(array, start, end - start, null, layout);
  }

  /** A whole vector, beside a primitive array that holds its elements, none of them NULL. */
  public static ArrayData withValues(ArrayData vector, Object values, ArrayLayout layout) {
    return new RangeView(vector, 0, vector.numElements(), values, layout);
  }

  /** The array that holds the items of this one, which may be itself. */
  public static ArrayData base(ArrayData array) {
    return array instanceof RangeView view ? view.base : array;
  }

  /** Where an array begins in its {@link #base}. */
  public static int start(ArrayData array) {
    return array instanceof RangeView view ? view.start : 0;
  }

  /** The elements of the {@link #base} as a primitive array, or null. */
  public Object values() {
    return values;
  }

  @Override
  protected ArrayData holder(int index) {
    return base;
  }

  @Override
  protected int slot(ArrayData holder, int index) {
    return start + index;
  }

  @Override
  protected boolean readInBulk(int from, int to, ArrayLayout source, Items cells) {
    cells.addRange(base, start + from, start + to, source);
    return true;
  }
}
