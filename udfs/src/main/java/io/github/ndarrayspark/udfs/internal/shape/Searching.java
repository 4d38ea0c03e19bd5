package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import io.github.ndarrayspark.udfs.internal.select.Equality;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** QuestDB's searches in a vector. Positions count from 1. */
final class Searching {
  private Searching() {}

  static Expression position(Arguments call) {
    ArrayLayout layout = vectorAndValue(call);
    return call.call(DataTypes.IntegerType, new FirstPosition(layout, call.dialect()));
  }

  static Expression insertionPoint(Arguments call) {
    ArrayLayout layout = vectorAndValue(call);
    if (call.count() == 3) {
      call.bool(2);
    }
    return call.call(DataTypes.IntegerType, new InsertionPoint(layout, call.dialect()));
  }

  private static ArrayLayout vectorAndValue(Arguments call) {
    call.array(0);
    call.rank(0, 1, 1);
    call.rank(1, 0, 0);
    DataType element = call.commonElement(0, 1);
    call.castElements(1, element);
    return call.orderable(0, call.castElements(0, element));
  }

  private record FirstPosition(ArrayLayout layout, Dialect dialect) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 1;
    }

    @Override
    public void apply(Frame frame) {
      Items vector = frame.cells(0, layout).addAll(frame.getArray(0), layout).normalize(dialect);
      Items wanted = frame.addTo(frame.cells(1, layout), 1).normalize(dialect);
      Order order = frame.order(layout);
      boolean tolerant = vector.lane() == Kind.Lane.DOUBLE && !wanted.isNull(0);
      for (int i = 0; i < vector.size(); i++) {
        if (order.compare(vector, i, wanted, 0) == 0
            || (tolerant
                && !vector.isNull(i)
                && Math.abs(vector.doubles()[i] - wanted.doubles()[0]) <= Equality.TOLERANCE)) {
          frame.returnLong(i + 1L);
          return;
        }
      }
    }
  }

  /** A binary search, which reads only the elements it compares. */
  private record InsertionPoint(ArrayLayout layout, Dialect dialect) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData vector = frame.getArray(0);
      Items wanted = frame.addTo(frame.cells(0, layout), 1).normalize(dialect);
      if (wanted.isNull(0)) {
        return;
      }
      Order order = frame.order(layout);
      boolean ahead = frame.count() == 3 && frame.getBoolean(2);
      int low = 0;
      int high = vector.numElements();
      boolean descending =
          high > 1 && order.compare(read(frame, 1, 0), 0, read(frame, 2, high - 1), 0) > 0;
      while (low < high) {
        int middle = (low + high) >>> 1;
        int comparison = order.compare(read(frame, 1, middle), 0, wanted, 0);
        if (comparison == 0 ? !ahead : (comparison > 0) == descending) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      frame.returnLong(low + 1L);
    }

    private Items read(Frame frame, int slot, int index) {
      Items cell = frame.cells(slot, layout);
      cell.add(frame.getArray(0), index, layout);
      return cell;
    }
  }
}
