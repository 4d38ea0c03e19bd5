package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;

/**
 * One row's selectors, counted from 0. They apply to each sub-array by its own length, so ragged
 * arrays need no special care.
 */
final class RowSelectors implements Serializable {
  static final ArrayLayout POSITIONS = ArrayLayout.of(DataTypes.LongType, 1);

  /** An upper bound that was left out, or a NULL among positions. */
  private static final long OPEN = Long.MIN_VALUE;

  private final Select select;
  // For each axis an index, two bounds, or the length of a mask.
  private final long[] bounds;
  // For each axis the positions that a mask or an array of them picks; null if no axis has any.
  private long[][] picks;

  RowSelectors(Select select, Frame frame) {
    this.select = select;
    this.bounds = new long[2 * size()];
    Dialect dialect = select.dialect();
    for (int axis = 0; axis < size(); axis++) {
      AxisSelector selector = select.axes().get(axis);
      switch (selector.form()) {
        case INDEX -> bounds[2 * axis] = fromZero(frame.getLong(selector.first()), dialect);
        case RANGE -> {
          bounds[2 * axis] =
              selector.first() == AxisSelector.ABSENT ? 0 : bound(frame, selector.first());
          bounds[2 * axis + 1] =
              selector.last() == AxisSelector.ABSENT ? OPEN : bound(frame, selector.last());
        }
        case MASK, POSITIONS -> {
          ArrayData values = frame.getArray(selector.first());
          picks = picks == null ? new long[size()][] : picks;
          picks[axis] =
              selector.form() == AxisSelector.Form.MASK ? truths(values) : positions(values);
          bounds[2 * axis] = values.numElements();
        }
      }
    }
  }

  /** Shifts a position as the user wrote it to count from 0. Negative ones stay as they are. */
  static long fromZero(long position, Dialect dialect) {
    if (dialect.base() == 0) {
      return Math.max(position, OPEN + 1);
    }
    if (position == 0 || position != (int) position) {
      throw ErrorClass.INVALID_INDEX.atRuntime(
          "%d is not a position in the %s dialect. Count from 1, or back from -1, within 32 bits.",
          position, dialect.id());
    }
    return position > 0 ? position - 1 : position;
  }

  private long bound(Frame frame, int argument) {
    long bound = fromZero(frame.getLong(argument), select.dialect());
    if (bound < 0 && padded()) {
      throw ErrorClass.INVALID_INDEX.atRuntime(
          "The slice bound %d is negative, which the %s dialect does not allow. Count from 0.",
          bound, select.dialect().id());
    }
    return bound;
  }

  private static long[] truths(ArrayData mask) {
    long[] found = new long[mask.numElements()];
    int count = 0;
    for (int i = 0; i < found.length; i++) {
      if (!mask.isNullAt(i) && mask.getBoolean(i)) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }

  private long[] positions(ArrayData written) {
    long[] positions = new long[written.numElements()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = written.isNullAt(i) ? OPEN : fromZero(written.getLong(i), select.dialect());
    }
    return positions;
  }

  int size() {
    return select.axes().size();
  }

  private AxisSelector.Form form(int axis) {
    return select.axes().get(axis).form();
  }

  boolean isIndex(int axis) {
    return form(axis) == AxisSelector.Form.INDEX;
  }

  private boolean padded() {
    return select.dialect().slices() == Dialect.Slices.PADDED;
  }

  private boolean fromEnd() {
    return select.dialect().missing() == Dialect.Missing.FROM_END_OR_EMPTY;
  }

  /** Where the index of an axis falls in {@code array}, or -1. */
  int locate(int axis, ArrayData array) {
    return locate(bounds[2 * axis], array.numElements());
  }

  /** Where a position falls in an array of this length, or -1. */
  int locate(long position, int length) {
    long slot = position < 0 && fromEnd() ? position + length : position;
    if (slot >= 0 && slot < length) {
      return (int) slot;
    }
    if (select.strict() && position != OPEN) {
      throw ErrorClass.INVALID_INDEX.atRuntime(
          "The index %d is out of bounds: the axis has %d elements, counted from 0."
              + " Use get() or set spark.sql.ansi.enabled to false to have NULL instead.",
          position, length);
    }
    return -1;
  }

  /** Returns what the selectors from {@code axis}, which has no plain index, leave of an array. */
  SelectionView view(ArrayData array, int axis, ArrayLayout layout) {
    int next = axis + 1;
    while (next < size() && isIndex(next)) {
      next++;
    }
    if (form(axis) != AxisSelector.Form.RANGE) {
      return new SelectionView(this, axis, next, array, picks[axis], 0, picks[axis].length, layout);
    }
    int length = array.numElements();
    long from = bounds[2 * axis];
    long to = bounds[2 * axis + 1] == OPEN ? length : bounds[2 * axis + 1];
    if (padded()) {
      if (to > length && to > from) {
        SizeLimits.checkSize(to - from);
      }
    } else {
      from = clamp(from, length);
      to = clamp(to, length);
    }
    int count = (int) Math.max(0, to - from);
    return new SelectionView(
        this, axis, next, array, null, (int) Math.min(from, length), count, layout);
  }

  private static long clamp(long bound, int length) {
    return bound < 0 ? Math.max(0, bound + length) : Math.min(bound, length);
  }

  /**
   * Raises now every error that reading the view could raise later.
   *
   * @return false if the dialect makes the result empty, because an index is nowhere in range
   */
  boolean check(ArrayData array, int axis) {
    boolean indexed = false;
    for (int later = axis; later < size(); later++) {
      indexed |= isIndex(later);
    }
    if (picks == null && !padded() && !(indexed && (select.strict() || fromEnd()))) {
      return true;
    }
    Tally tally = new Tally();
    walk(array, axis, tally);
    return !fromEnd() || tally.reached || !tally.missed;
  }

  private static final class Tally {
    long added;
    boolean reached;
    boolean missed;
  }

  private void walk(ArrayData array, int axis, Tally tally) {
    if (isIndex(axis)) {
      int slot = locate(axis, array);
      tally.missed |= slot < 0;
      walkInto(array, slot, axis, tally);
      return;
    }
    if (form(axis) == AxisSelector.Form.MASK && bounds[2 * axis] != array.numElements()) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "The mask has shape [%d], but the axis it selects from has shape [%d]. Make them equal.",
          bounds[2 * axis], array.numElements());
    }
    SelectionView view = view(array, axis, select.result());
    tally.added += Math.max(0, view.numElements() - array.numElements());
    SizeLimits.checkSize(tally.added);
    if (axis == size() - 1 && form(axis) != AxisSelector.Form.POSITIONS) {
      tally.reached = true;
      return;
    }
    for (int i = 0; i < view.numElements(); i++) {
      walkInto(array, view.position(i), axis, tally);
    }
  }

  private void walkInto(ArrayData array, int slot, int axis, Tally tally) {
    if (slot >= 0 && axis == size() - 1) {
      tally.reached = true;
    } else if (slot >= 0 && !array.isNullAt(slot)) {
      walk(array.getArray(slot), axis + 1, tally);
    }
  }
}
