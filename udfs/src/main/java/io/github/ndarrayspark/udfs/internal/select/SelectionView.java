package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.BorrowedArray;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Some items of an array's first axis, each narrowed by the selectors that follow. */
final class SelectionView extends BorrowedArray {
  private final RowSelectors selection;
  private final int axis;
  // The axes between this one and the next have plain indexes.
  private final int next;
  private final ArrayData base;
  private final int baseLength;
  // The chosen positions, or null for a range from start.
  private final long[] picks;
  private final int start;

  SelectionView(
      RowSelectors selection,
      int axis,
      int next,
      ArrayData base,
      long[] picks,
      int start,
      int length,
      ArrayLayout layout) {
    super(layout, length);
    this.selection = selection;
    this.axis = axis;
    this.next = next;
    this.base = base;
    this.baseLength = base.numElements();
    this.picks = picks;
    this.start = start;
  }

  /** Where an item comes from on the base's first axis, or -1. */
  int position(int index) {
    if (picks != null) {
      return selection.locate(picks[index], baseLength);
    }
    return index < baseLength - start ? start + index : -1;
  }

  @Override
  protected ArrayData holder(int index) {
    ArrayData holder = base;
    int slot = position(index);
    for (int inner = axis + 1; inner < next && slot >= 0; inner++) {
      if (holder.isNullAt(slot)) {
        return null;
      }
      holder = holder.getArray(slot);
      slot = selection.locate(inner, holder);
    }
    return slot < 0 ? null : holder;
  }

  @Override
  protected int slot(ArrayData holder, int index) {
    return next == axis + 1 ? position(index) : selection.locate(next - 1, holder);
  }

  @Override
  public ArrayData getArray(int index) {
    ArrayData item = super.getArray(index);
    return item == null || next == selection.size()
        ? item
        : selection.view(item, next, layout().withRank(layout().rank() - 1));
  }

  @Override
  protected boolean readInBulk(int from, int to, ArrayLayout source, Items cells) {
    if (picks != null || next != axis + 1 || next < selection.size() || to > baseLength - start) {
      return false;
    }
    cells.addRange(base, start + from, start + to, source);
    return true;
  }
}
