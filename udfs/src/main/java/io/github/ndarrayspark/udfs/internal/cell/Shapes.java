package io.github.ndarrayspark.udfs.internal.cell;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** The lengths of an array's axes. */
public final class Shapes {
  private Shapes() {}

  /** Returns the shape of a rectangular array, and refuses a ragged one. */
  public static int[] of(ArrayData array, int rank) {
    int[] shape = ofFirst(array, rank);
    if (rank > 1) {
      check(array, shape, 0);
    }
    return shape;
  }

  /** The shape as the first item of each axis gives it. Axes below an empty one have length 0. */
  private static int[] ofFirst(ArrayData array, int rank) {
    int[] shape = new int[rank];
    ArrayData item = array;
    for (int axis = 0; axis < rank; axis++) {
      shape[axis] = item.numElements();
      if (axis == rank - 1 || shape[axis] == 0 || item.isNullAt(0)) {
        break;
      }
      item = item.getArray(0);
    }
    return shape;
  }

  private static void check(ArrayData array, int[] shape, int axis) {
    for (int i = 0; i < shape[axis]; i++) {
      if (array.isNullAt(i)) {
        throw ErrorClass.RAGGED_ARRAY.atRuntime(
            "A rectangular array is needed, but axis %d holds a NULL in place of a sub-array."
                + " Remove it, or replace it with an array of NULL elements.",
            axis + 1);
      }
      ArrayData item = array.getArray(i);
      if (item.numElements() != shape[axis + 1]) {
        throw ErrorClass.RAGGED_ARRAY.atRuntime(
            "A rectangular array is needed, but axis %d holds sub-arrays of shapes %s and %s."
                + " Pad or slice them to one shape.",
            axis + 1,
            describe(Arrays.copyOfRange(shape, axis + 1, shape.length)),
            describe(ofFirst(item, shape.length - axis - 1)));
      }
      if (axis + 2 < shape.length) {
        check(item, shape, axis + 1);
      }
    }
  }

  /** The number of elements in the axes {@code from} up to {@code to} of an existing array. */
  public static int size(int[] shape, int from, int to) {
    int size = 1;
    for (int axis = from; axis < to; axis++) {
      size = Math.multiplyExact(size, shape[axis]);
    }
    return size;
  }

  /** The shape as messages give it: {@code [2, 3]}. */
  public static String describe(int[] shape) {
    return Arrays.toString(shape);
  }
}
