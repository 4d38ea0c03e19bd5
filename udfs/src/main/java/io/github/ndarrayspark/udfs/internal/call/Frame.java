package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * The arguments, result and working memory of one call site, all unboxed. Generated code keeps one
 * frame for all its rows. A result must not share memory with the working memory.
 */
public final class Frame {
  private final Kind[] kinds;
  private final boolean[] nulls;
  private final long[] longs;
  private final double[] doubles;
  private final Object[] objects;
  // The result lives in the slot after the arguments.
  private final int result;
  private Items[] cells = {};
  private Object[] states = {};

  /** Takes the kinds of the arguments, then that of the result. */
  Frame(Kind[] kinds) {
    this.kinds = kinds;
    this.nulls = new boolean[kinds.length];
    this.longs = new long[kinds.length];
    this.doubles = new double[kinds.length];
    this.objects = new Object[kinds.length];
    this.result = kinds.length - 1;
  }

  /** The number of arguments. */
  public int count() {
    return result;
  }

  public boolean isNull(int argument) {
    return nulls[argument];
  }

  public boolean getBoolean(int argument) {
    return longs[argument] != 0;
  }

  /** Reads an integer of any width, or a boolean as 0 or 1. */
  public long getLong(int argument) {
    return longs[argument];
  }

  /** Reads a number of any type. */
  public double getDouble(int argument) {
    return switch (kinds[argument].lane()) {
      case DOUBLE -> doubles[argument];
      case LONG -> (double) longs[argument];
      case OBJECT -> ((Decimal) objects[argument]).toDouble();
    };
  }

  /** Reads a value that is not a primitive, in Spark's internal form. */
  public Object getObject(int argument) {
    return objects[argument];
  }

  public ArrayData getArray(int argument) {
    return (ArrayData) objects[argument];
  }

  public UTF8String getString(int argument) {
    return (UTF8String) objects[argument];
  }

  /** Appends an argument, NULL or not, to {@code target} as one cell. */
  public Items addTo(Items target, int argument) {
    if (nulls[argument]) {
      target.addNull();
      return target;
    }
    switch (kinds[argument].lane()) {
      case LONG -> target.addLong(longs[argument]);
      case DOUBLE -> target.addDouble(doubles[argument]);
      case OBJECT -> target.addObject(objects[argument]);
    }
    return target;
  }

  /** Returns emptied working cells. A slot, counted from 0, must always get the same layout. */
  public Items cells(int slot, ArrayLayout layout) {
    if (slot >= cells.length) {
      cells = Arrays.copyOf(cells, slot + 1);
    }
    if (cells[slot] == null) {
      cells[slot] = new Items(layout);
    }
    return cells[slot].clear();
  }

  /** Returns this frame's working object of a class, creating it on first use. */
  public <T> T state(Class<T> type, Supplier<? extends T> create) {
    for (Object state : states) {
      if (type.isInstance(state)) {
        return type.cast(state);
      }
    }
    T state = create.get();
    states = Arrays.copyOf(states, states.length + 1);
    states[states.length - 1] = state;
    return state;
  }

  /** Returns this frame's order, which must always be asked for with the same layout. */
  public Order order(ArrayLayout layout) {
    return state(Order.class, () -> new Order(layout));
  }

  public void returnBoolean(boolean value) {
    setBoolean(result, value);
  }

  /** Gives the result of a call whose type is an integer of any width. */
  public void returnLong(long value) {
    setLong(result, value);
  }

  /** Gives the result of a call of type FLOAT or DOUBLE. */
  public void returnDouble(double value) {
    setDouble(result, value);
  }

  /** Gives a result that is not a primitive, in Spark's internal form, or null. */
  public void returnObject(Object value) {
    setObject(result, value);
  }

  /** Gives one cell, NULL or not, as the result. */
  public void returnCell(Items from, int index) {
    switch (from.lane()) {
      case LONG -> longs[result] = from.longs()[index];
      case DOUBLE -> doubles[result] = from.doubles()[index];
      case OBJECT -> objects[result] = from.objects()[index];
    }
    nulls[result] = from.isNull(index);
  }

  // The setters are public for generated code.

  public void setNull(int slot) {
    nulls[slot] = true;
    objects[slot] = null;
  }

  public void setBoolean(int slot, boolean value) {
    setLong(slot, value ? 1 : 0);
  }

  public void setLong(int slot, long value) {
    nulls[slot] = false;
    longs[slot] = value;
  }

  public void setDouble(int slot, double value) {
    nulls[slot] = false;
    doubles[slot] = value;
  }

  public void setObject(int slot, Object value) {
    nulls[slot] = value == null;
    objects[slot] = value;
  }

  void setBoxed(int slot, Object value) {
    if (value == null) {
      setNull(slot);
    } else if (value instanceof Boolean flag) {
      setBoolean(slot, flag);
    } else {
      switch (kinds[slot].lane()) {
        case LONG -> setLong(slot, ((Number) value).longValue());
        case DOUBLE -> setDouble(slot, ((Number) value).doubleValue());
        case OBJECT -> setObject(slot, value);
      }
    }
  }

  Object boxedResult() {
    if (nulls[result]) {
      return null;
    }
    return switch (kinds[result].lane()) {
      case LONG -> kinds[result].box(longs[result]);
      case DOUBLE -> kinds[result].box(doubles[result]);
      case OBJECT -> objects[result];
    };
  }
}
