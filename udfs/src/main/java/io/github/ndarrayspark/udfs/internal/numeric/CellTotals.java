package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** One accumulator for each cell of a box that grows to hold every array added to it. */
final class CellTotals {
  private final TypedStatistic measure;
  private int[] shape;
  private Accumulators totals;

  CellTotals(TypedStatistic measure) {
    this.measure = measure;
    this.shape = new int[measure.input().rank()];
    this.totals = new Accumulators(measure, 0);
  }

  private static int size(int[] shape) {
    return Shapes.size(shape, 0, shape.length);
  }

  /** Adds a rectangular array, reading it through {@code batch}. */
  void add(ArrayData array, Items batch) {
    int[] added = Shapes.of(array, shape.length);
    if (size(added) > 0) {
      cover(added);
      add(array, 0, 0, batch);
    }
  }

  private void add(ArrayData array, int axis, int ordinal, Items batch) {
    int first = ordinal * shape[axis];
    int length = array.numElements();
    if (axis == shape.length - 1) {
      batch.clear().addRange(array, 0, length, measure.input());
      totals.addEach(first, batch.normalize(measure.dialect()));
      return;
    }
    for (int i = 0; i < length; i++) {
      add(array.getArray(i), axis + 1, first + i, batch);
    }
  }

  void merge(CellTotals other) {
    cover(other.shape);
    merge(other.totals, other.shape, 0, 0, 0);
  }

  private void merge(Accumulators from, int[] fromShape, int axis, int source, int target) {
    if (axis == shape.length) {
      totals.merge(target, from, source);
      return;
    }
    for (int i = 0; i < fromShape[axis]; i++) {
      merge(from, fromShape, axis + 1, source * fromShape[axis] + i, target * shape[axis] + i);
    }
  }

  private void cover(int[] needed) {
    int[] box = shape;
    for (int axis = 0; axis < shape.length; axis++) {
      if (needed[axis] > box[axis]) {
        box = box.clone();
        box[axis] = needed[axis];
      }
    }
    if (Arrays.equals(box, shape)) {
      return;
    }
    // Only a box larger than any input is padding.
    int slots = Arrays.equals(box, needed) ? size(box) : SizeLimits.checkShape(box);
    Accumulators previous = totals;
    int[] previousShape = shape;
    totals = new Accumulators(measure, slots);
    shape = box;
    merge(previous, previousShape, 0, 0, 0);
  }

  /** Returns the array of statistics, or null if no array had a cell. */
  ArrayData finish() {
    int size = size(shape);
    if (size == 0) {
      return null;
    }
    Items out = new Items(measure.result());
    for (int slot = 0; slot < size; slot++) {
      totals.finish(slot, out);
    }
    return out.normalize(measure.dialect()).toArray(shape);
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      for (int length : shape) {
        out.writeInt(length);
      }
      totals.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static CellTotals fromBytes(TypedStatistic measure, byte[] bytes) {
    CellTotals result = new CellTotals(measure);
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      for (int axis = 0; axis < result.shape.length; axis++) {
        result.shape[axis] = in.readInt();
      }
      result.totals = new Accumulators(measure, size(result.shape));
      result.totals.readFrom(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return result;
  }
}
