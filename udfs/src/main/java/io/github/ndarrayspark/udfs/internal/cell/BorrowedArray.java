package io.github.ndarrayspark.udfs.internal.cell;

import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * An array whose items stay where they are in other arrays. It lives as long as they do.
 *
 * <p>The superclass supplies the getters that differ between Spark versions, such as VARIANT's;
 * they go through {@link #array}.
 */
public abstract class BorrowedArray extends GenericArrayData {
  private static final Object[] NONE = {};

  private final ArrayLayout layout;
  private final int length;
  private transient volatile Object[] boxed;

  /** Takes the layout of the view itself, so a rank of at least 1. */
  protected BorrowedArray(ArrayLayout layout, int length) {
    super(NONE);
    this.layout = layout;
    this.length = length;
  }

  /** The array that holds an item, or null if the item is missing. */
  protected abstract ArrayData holder(int index);

  /** Where the item is in its holder. */
  protected abstract int slot(ArrayData holder, int index);

  /** Appends a range of items to {@code cells} if there is a quick way, and says whether it did. */
  protected boolean readInBulk(int from, int to, ArrayLayout source, Items cells) {
    return false;
  }

  protected final ArrayLayout layout() {
    return layout;
  }

  @Override
  public final int numElements() {
    return length;
  }

  @Override
  public boolean isNullAt(int index) {
    ArrayData holder = holder(index);
    return holder == null || holder.isNullAt(slot(holder, index));
  }

  // Spark reads primitives without a NULL check in places, so those getters allow for no holder.

  @Override
  public final boolean getBoolean(int index) {
    ArrayData holder = holder(index);
    return holder != null && holder.getBoolean(slot(holder, index));
  }

  @Override
  public final byte getByte(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getByte(slot(holder, index));
  }

  @Override
  public final short getShort(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getShort(slot(holder, index));
  }

  @Override
  public final int getInt(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getInt(slot(holder, index));
  }

  @Override
  public final long getLong(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getLong(slot(holder, index));
  }

  @Override
  public final float getFloat(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getFloat(slot(holder, index));
  }

  @Override
  public final double getDouble(int index) {
    ArrayData holder = holder(index);
    return holder == null ? 0 : holder.getDouble(slot(holder, index));
  }

  @Override
  public final Decimal getDecimal(int index, int precision, int scale) {
    return (Decimal) get(index, layout.element());
  }

  @Override
  public final UTF8String getUTF8String(int index) {
    return (UTF8String) get(index, layout.element());
  }

  @Override
  public final byte[] getBinary(int index) {
    return (byte[]) get(index, layout.element());
  }

  @Override
  public final InternalRow getStruct(int index, int fields) {
    return (InternalRow) get(index, layout.element());
  }

  @Override
  public final MapData getMap(int index) {
    return (MapData) get(index, layout.element());
  }

  @Override
  public ArrayData getArray(int index) {
    ArrayData holder = holder(index);
    if (holder == null) {
      return null;
    }
    int slot = slot(holder, index);
    return holder.isNullAt(slot) ? null : holder.getArray(slot);
  }

  @Override
  public final Object get(int index, DataType unused) {
    if (isNullAt(index)) {
      return null;
    }
    if (layout.rank() > 1) {
      return getArray(index);
    }
    ArrayData holder = holder(index);
    return holder.get(slot(holder, index), layout.element());
  }

  @Override
  public final Object[] array() {
    Object[] items = boxed;
    if (items == null) {
      items = new Object[length];
      Arrays.setAll(items, index -> get(index, null));
      boxed = items;
    }
    return items;
  }

  @Override
  public final ArrayData copy() {
    if (layout.rank() == 1 && layout.kind().lane() != Kind.Lane.OBJECT) {
      return new Items(layout).addAll(this, layout).toArray();
    }
    return new GenericArrayData(array()).copy();
  }
}
