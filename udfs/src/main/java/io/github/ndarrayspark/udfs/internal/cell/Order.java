package io.github.ndarrayspark.udfs.internal.cell;

import java.util.Arrays;
import java.util.Comparator;
import org.apache.spark.sql.catalyst.util.SQLOrderingUtil;
import org.apache.spark.sql.catalyst.util.TypeUtils;

/** Spark's order of values, applied to cells: NaN is greatest. NULL comes after everything. */
public final class Order {
  private final Comparator<Object> objects;

  /** Takes a layout whose elements can be ordered. */
  public Order(ArrayLayout layout) {
    this.objects =
        layout.kind().lane() == Kind.Lane.OBJECT
            ? TypeUtils.getInterpretedOrdering(layout.element())
            : null;
  }

  public int compare(Items left, int i, Items right, int j) {
    if (left.isNull(i) || right.isNull(j)) {
      return Boolean.compare(left.isNull(i), right.isNull(j));
    }
    return switch (left.lane()) {
      case LONG -> Long.compare(left.longs()[i], right.longs()[j]);
      case DOUBLE -> SQLOrderingUtil.compareDoubles(left.doubles()[i], right.doubles()[j]);
      case OBJECT -> objects.compare(left.objects()[i], right.objects()[j]);
    };
  }

  /**
   * Fills the empty {@code sorted} with the cells in ascending order, and counts those not NULL.
   */
  public int sort(Items cells, Items sorted) {
    for (int i = 0; i < cells.size(); i++) {
      if (!cells.isNull(i)) {
        sorted.add(cells, i);
      }
    }
    int count = sorted.size();
    switch (sorted.lane()) {
      case LONG -> Arrays.sort(sorted.longs(), 0, count);
      case DOUBLE -> Arrays.sort(sorted.doubles(), 0, count);
      case OBJECT -> Arrays.sort(sorted.objects(), 0, count, objects);
    }
    sorted.addNulls(cells.size() - count);
    return count;
  }

  /** The first position in {@code cells} of the cell {@code index} of {@code wanted}, or -1. */
  public int find(Items cells, Items wanted, int index) {
    for (int i = 0; i < cells.size(); i++) {
      if (compare(cells, i, wanted, index) == 0) {
        return i;
      }
    }
    return -1;
  }

  /** Whether cells that {@link #sort} filled hold the cell {@code index} of {@code wanted}. */
  public boolean holds(Items sorted, Items wanted, int index) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison = compare(sorted, middle, wanted, index);
      if (comparison == 0) {
        return true;
      } else if (comparison < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return false;
  }
}
