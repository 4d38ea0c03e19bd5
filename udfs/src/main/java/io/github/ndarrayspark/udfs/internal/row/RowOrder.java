package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.apache.spark.sql.catalyst.util.TypeUtils;

/** Spark's order over the cells of one type, with NULL first. */
final class RowOrder {
  private static final int INSERTION_SORT_LENGTH = 16;

  private final Order values;

  RowOrder(ArrayLayout layout) {
    values = new Order(layout);
  }

  /** Refuses an argument whose values have no order, such as maps. */
  static void require(Arguments arguments, int index) {
    if (!TypeUtils.checkForOrderingExpr(arguments.get(index).dataType(), arguments.name())
        .isSuccess()) {
      throw arguments.wrongType(index, "of a type that can be ordered");
    }
  }

  int compare(Items left, int i, Items right, int j) {
    if (left.isNull(i) || right.isNull(j)) {
      return Boolean.compare(right.isNull(j), left.isNull(i));
    }
    return values.compare(left, i, right, j);
  }

  /** Compares two positions of the same cells. */
  IntBinaryOperator within(Items cells, boolean ascending) {
    return ascending
        ? (i, j) -> compare(cells, i, cells, j)
        : (i, j) -> compare(cells, j, cells, i);
  }

  /** Orders by the first comparison, then by the next where it ties. */
  static IntBinaryOperator inTurn(List<IntBinaryOperator> comparisons) {
    return (i, j) -> {
      int result = 0;
      for (int key = 0; result == 0 && key < comparisons.size(); key++) {
        result = comparisons.get(key).applyAsInt(i, j);
      }
      return result;
    };
  }

  /** Returns the positions below {@code count} in order; ties keep theirs. */
  static int[] sorted(int count, IntBinaryOperator order) {
    int[] positions = new int[count];
    Arrays.setAll(positions, i -> i);
    sort(positions, count > INSERTION_SORT_LENGTH ? new int[count] : null, 0, count, order);
    return positions;
  }

  /** A merge sort, because the JDK sorts by a comparator only what is boxed. */
  private static void sort(int[] items, int[] spare, int from, int to, IntBinaryOperator order) {
    if (to - from <= INSERTION_SORT_LENGTH) {
      for (int i = from + 1; i < to; i++) {
        int item = items[i];
        int j = i;
        for (; j > from && order.applyAsInt(items[j - 1], item) > 0; j--) {
          items[j] = items[j - 1];
        }
        items[j] = item;
      }
      return;
    }
    int middle = (from + to) >>> 1;
    sort(items, spare, from, middle, order);
    sort(items, spare, middle, to, order);
    System.arraycopy(items, from, spare, from, to - from);
    int left = from;
    int right = middle;
    for (int i = from; i < to; i++) {
      boolean takeLeft =
          right == to || (left < middle && order.applyAsInt(spare[left], spare[right]) <= 0);
      items[i] = takeLeft ? spare[left++] : spare[right++];
    }
  }
}
