package io.github.ndarrayspark.udfs.internal.druid;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import io.github.ndarrayspark.udfs.internal.select.Constructors;
import java.util.function.IntPredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Druid's functions that read the first axis of an array. NULL matches NULL in all of them. */
final class Lookups {
  /** With more values to look for than this, sorting the array first pays. */
  private static final int FEW = 8;

  private Lookups() {}

  static Expression length(Arguments call) {
    call.array(0);
    return call.call(DataTypes.IntegerType, new Length());
  }

  static Expression element(Arguments call, int base) {
    ArrayLayout items = call.items(0);
    call.integer(1);
    return call.call(items.element(), new Element(items, base));
  }

  static Expression position(Arguments call, int base) {
    return call.call(DataTypes.IntegerType, new PositionOf(arrayAndValue(call, 0, 1), base));
  }

  static Expression contains(Arguments call) {
    if (call.array(0).rank() == call.layout(1).rank()) {
      return call.call(DataTypes.BooleanType, new Shares(twoArrays(call), true));
    }
    return call.call(DataTypes.BooleanType, new Holds(arrayAndValue(call, 0, 1), 0, false));
  }

  static Expression overlap(Arguments call) {
    for (int side = 0; side < 2; side++) {
      // A scalar counts as one element.
      if (call.layout(side).rank() == 0) {
        call.set(side, Constructors.lift(call.get(side), 1));
      }
    }
    return call.call(DataTypes.BooleanType, new Shares(twoArrays(call), false));
  }

  static Expression scalarInArray(Arguments call) {
    return call.call(DataTypes.BooleanType, new Holds(arrayAndValue(call, 1, 0), 1, true));
  }

  static Expression filter(Arguments call, boolean keep) {
    ArrayLayout items = twoArrays(call);
    return call.call(items.type(), new Filter(items, keep));
  }

  private static ArrayLayout arrayAndValue(Arguments call, int array, int value) {
    ArrayLayout items = common(call, array, value, call.get(value).dataType());
    call.set(value, Types.cast(call.get(value), items.element()));
    return items;
  }

  private static ArrayLayout twoArrays(Arguments call) {
    ArrayLayout items = common(call, 0, 1, call.items(1).element());
    call.set(1, Types.cast(call.get(1), items.type()));
    return items;
  }

  /** Widens the array so that its items compare with values of another argument. */
  private static ArrayLayout common(Arguments call, int array, int other, DataType values) {
    DataType item = call.items(array).element();
    DataType wider =
        Types.wider(item, values)
            .orElseThrow(() -> call.wrongType(other, "comparable with " + item.sql()));
    ArrayLayout items = call.orderable(array, ArrayLayout.of(wider, 1));
    call.set(array, Types.cast(call.get(array), items.type()));
    return items;
  }

  private static Items read(Frame frame, int argument, ArrayLayout items) {
    return frame.cells(argument, items).addAll(frame.getArray(argument), items);
  }

  /** Tests whether the array argument {@code among} holds a cell of {@code values}. */
  private static IntPredicate membership(Frame frame, int among, Items values, ArrayLayout items) {
    Order order = frame.order(items);
    Items members = read(frame, among, items);
    if (values.size() <= FEW) {
      return index -> order.find(members, values, index) >= 0;
    }
    Items sorted = frame.cells(2, items);
    order.sort(members, sorted);
    return index -> order.holds(sorted, values, index);
  }

  private record Length() implements Kernel {
    @Override
    public void apply(Frame frame) {
      frame.returnLong(frame.getArray(0).numElements());
    }
  }

  private record Element(ArrayLayout items, int base) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData array = frame.getArray(0);
      long position = frame.getLong(1);
      if (position >= base && position - base < array.numElements()) {
        Items cell = frame.cells(0, items);
        cell.add(array, (int) (position - base), items);
        frame.returnCell(cell, 0);
      }
    }
  }

  private record PositionOf(ArrayLayout items, int base) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 1;
    }

    @Override
    public void apply(Frame frame) {
      Items value = frame.addTo(frame.cells(1, items), 1);
      long found = frame.order(items).find(read(frame, 0, items), value, 0);
      if (found >= 0) {
        frame.returnLong(found + base);
      }
    }
  }

  /**
   * Whether an array holds a value.
   *
   * @param array which of the two arguments is the array
   * @param unknownIfNull whether a NULL that is not found gives NULL rather than false
   */
  private record Holds(ArrayLayout items, int array, boolean unknownIfNull) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument != array;
    }

    @Override
    public void apply(Frame frame) {
      Items value = frame.addTo(frame.cells(1 - array, items), 1 - array);
      boolean found = frame.order(items).find(read(frame, array, items), value, 0) >= 0;
      if (found || !(unknownIfNull && value.isNull(0))) {
        frame.returnBoolean(found);
      }
    }
  }

  /** Whether the first array holds all, or else any, of the second's items. */
  private record Shares(ArrayLayout items, boolean all) implements Kernel {
    @Override
    public void apply(Frame frame) {
      Items values = read(frame, 1, items);
      IntPredicate isMember = membership(frame, 0, values, items);
      int index = 0;
      while (index < values.size() && isMember.test(index) == all) {
        index++;
      }
      frame.returnBoolean((index == values.size()) == all);
    }
  }

  /** Keeps, or else drops, the first array's items that the second lists. */
  private record Filter(ArrayLayout items, boolean keep) implements Kernel {
    @Override
    public void apply(Frame frame) {
      Items values = read(frame, 0, items);
      IntPredicate isListed = membership(frame, 1, values, items);
      Items out = frame.cells(3, items);
      for (int i = 0; i < values.size(); i++) {
        if (isListed.test(i) == keep) {
          out.add(values, i);
        }
      }
      frame.returnObject(out.toArray());
    }
  }
}
