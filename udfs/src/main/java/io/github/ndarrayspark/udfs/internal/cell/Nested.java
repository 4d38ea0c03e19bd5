package io.github.ndarrayspark.udfs.internal.cell;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;

/** Walks over the runs of a nested array: the vectors along its last axis. */
public final class Nested {
  private Nested() {}

  /** Visits the runs in row-major order, skipping NULL sub-arrays. */
  public static void forEachRun(ArrayData array, int rank, Consumer<ArrayData> action) {
    if (rank == 1) {
      action.accept(array);
      return;
    }
    for (int i = 0, length = array.numElements(); i < length; i++) {
      if (!array.isNullAt(i)) {
        forEachRun(array.getArray(i), rank - 1, action);
      }
    }
  }

  /** Replaces each run, keeping the outer axes, ragged or not. */
  public static ArrayData mapRuns(ArrayData array, int rank, UnaryOperator<ArrayData> change) {
    if (rank == 1) {
      return change.apply(array);
    }
    Object[] items = new Object[array.numElements()];
    for (int i = 0; i < items.length; i++) {
      items[i] = array.isNullAt(i) ? null : mapRuns(array.getArray(i), rank - 1, change);
    }
    return new GenericArrayData(items);
  }
}
