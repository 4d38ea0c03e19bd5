package io.github.ndarrayspark.udfs.internal.cell;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** An array of floats in which NaN and the infinities read as NULL. */
public final class FiniteView extends BorrowedArray {
  private final ArrayData base;

  private FiniteView(ArrayData base, ArrayLayout layout) {
    super(layout, base.numElements());
    this.base = base;
  }

  /** Returns the array, which may be null, as the dialect sees it. */
  public static ArrayData of(ArrayData array, ArrayLayout layout, Dialect dialect) {
    return array != null && dialect.finiteOnly() && layout.kind().lane() == Kind.Lane.DOUBLE
        ? new FiniteView(array, layout)
        : array;
  }

  @Override
  protected ArrayData holder(int index) {
    return base;
  }

  @Override
  protected int slot(ArrayData holder, int index) {
    return index;
  }

  @Override
  public boolean isNullAt(int index) {
    if (base.isNullAt(index)) {
      return true;
    }
    return layout().rank() == 1
        && !Double.isFinite(
            layout().kind() == Kind.FLOAT ? base.getFloat(index) : base.getDouble(index));
  }

  @Override
  public ArrayData getArray(int index) {
    return base.isNullAt(index)
        ? null
        : new FiniteView(base.getArray(index), layout().withRank(layout().rank() - 1));
  }

  @Override
  protected boolean readInBulk(int from, int to, ArrayLayout source, Items cells) {
    int start = cells.size();
    cells.addRange(base, from, to, source).nullifyNonFinite(start);
    return true;
  }
}
