package io.github.ndarrayspark.udfs.internal.druid;

import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.BorrowedArray;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;

/** Druid's functions that lengthen or cut the first axis of an array. */
final class Edits {
  private Edits() {}

  static Expression append(Arguments call) {
    return join(call, 0, true, false);
  }

  static Expression prepend(Arguments call) {
    return join(call, 1, false, true);
  }

  static Expression concat(Arguments call) {
    return join(call, 0, true, true);
  }

  /** The argument {@code leader} gives the type, unless it has none yet. */
  private static Expression join(
      Arguments call, int leader, boolean firstIsArray, boolean secondIsArray) {
    int other = 1 - leader;
    boolean bothArrays = firstIsArray && secondIsArray;
    ArrayLayout items = call.items(leader);
    DataType added = bothArrays ? call.items(other).element() : call.get(other).dataType();
    items = ArrayLayout.of(items.isUntyped() ? added : items.element(), 1);
    // Casts may bring NULL to any level.
    items = items.withElement(items.element().asNullable());
    call.set(leader, Types.cast(call.get(leader), items.type()));
    Expression converted =
        Types.tryCast(call.get(other), bothArrays ? items.type() : items.element());
    if (!converted.resolved()) {
      throw call.wrongType(other, "convertible to elements of " + items.element().sql());
    }
    call.set(other, converted);
    return call.call(items.type(), new Join(items, firstIsArray, secondIsArray));
  }

  static Expression slice(Arguments call) {
    ArrayLayout layout = call.array(0);
    for (int i = 1; i < call.count(); i++) {
      call.integer(i);
    }
    return call.call(layout.type(), new Slice(layout));
  }

  private record Join(ArrayLayout items, boolean firstIsArray, boolean secondIsArray)
      implements Kernel {
    private boolean isArray(int argument) {
      return argument == 0 ? firstIsArray : secondIsArray;
    }

    @Override
    public boolean acceptsNull(int argument) {
      return !isArray(argument);
    }

    @Override
    public void apply(Frame frame) {
      Items out = frame.cells(0, items);
      for (int argument = 0; argument < 2; argument++) {
        if (isArray(argument)) {
          out.addAll(frame.getArray(argument), items);
        } else {
          frame.addTo(out, argument);
        }
      }
      frame.returnObject(out.toArray());
    }
  }

  private record Slice(ArrayLayout layout) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData array = frame.getArray(0);
      int length = array.numElements();
      long start = frame.getLong(1);
      long end = frame.count() == 3 ? frame.getLong(2) : length;
      if (start < 0 || start > length || start > end) {
        return;
      }
      int count = end > length ? SizeLimits.checkSize(end - start) : (int) (end - start);
      frame.returnObject(new PaddedRange(array, (int) start, count, layout));
    }
  }

  private static final class PaddedRange extends BorrowedArray {
    private final ArrayData base;
    private final int start;

    PaddedRange(ArrayData base, int start, int length, ArrayLayout layout) {
      super(layout, length);
      this.base = base;
      this.start = start;
    }

    @Override
    protected ArrayData holder(int index) {
      return index < base.numElements() - start ? base : null;
    }

    @Override
    protected int slot(ArrayData holder, int index) {
      return start + index;
    }
  }
}
