package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;

/** Replaces NULL elements by a scalar, or by the elements of an array of the same shape. */
record NullFill(ArrayLayout layout, boolean fromArray) implements Kernel {
  static Expression build(Arguments arguments) {
    ArrayLayout layout = arguments.layout(0);
    ArrayLayout filler = arguments.layout(1);
    if (layout.isUntyped()) {
      arguments.castElements(0, filler.element());
      layout = arguments.layout(0);
    }
    if (filler.rank() > 0) {
      arguments.rank(1, layout.rank(), layout.rank());
    }
    arguments.commonElement(0, 1);
    arguments.castElements(1, layout.element());
    return arguments.call(layout.type(), new NullFill(layout, filler.rank() > 0));
  }

  @Override
  public boolean acceptsNull(int argument) {
    return argument == 1 || layout.rank() == 0;
  }

  @Override
  public void apply(Frame frame) {
    Items scalar = frame.cells(0, layout);
    if (layout.rank() == 0) {
      frame.returnCell(frame.addTo(scalar, frame.isNull(0) ? 1 : 0), 0);
      return;
    }
    if (fromArray) {
      scalar.addNull();
    } else {
      frame.addTo(scalar, 1);
    }
    ArrayData filler = fromArray ? frame.getArray(1) : null;
    frame.returnObject(
        fill(frame.getArray(0), filler, layout.rank(), scalar, frame.cells(1, layout)));
  }

  /** Fills from {@code filler}, or from {@code scalar} where there is none. */
  private ArrayData fill(ArrayData array, ArrayData filler, int rank, Items scalar, Items result) {
    int length = array.numElements();
    if (filler != null) {
      RowArguments.checkLengths("nullFill", length, filler.numElements());
    }
    if (rank > 1) {
      Object[] items = new Object[length];
      for (int i = 0; i < length; i++) {
        if (!array.isNullAt(i)) {
          ArrayData part = filler == null || filler.isNullAt(i) ? null : filler.getArray(i);
          items[i] = fill(array.getArray(i), part, rank - 1, scalar, result);
        }
      }
      return new GenericArrayData(items);
    }
    result.clear();
    for (int i = 0; i < length; i++) {
      if (!array.isNullAt(i)) {
        result.add(array, i, layout);
      } else if (filler != null) {
        result.add(filler, i, layout);
      } else {
        result.add(scalar, 0);
      }
    }
    return result.toArray();
  }
}
