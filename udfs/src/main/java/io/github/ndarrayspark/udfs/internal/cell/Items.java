package io.github.ndarrayspark.udfs.internal.cell;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;

/**
 * A growable, flat run of values of one type, held unboxed: the place where kernels read arrays
 * into and build arrays from.
 *
 * <p>Booleans and integers live in {@link #longs}, floats in {@link #doubles}, the rest in {@link
 * #objects}. A NULL cell holds zero there. Numbers of another type are converted as they are added,
 * so cells of DOUBLE can take any numeric array.
 */
public final class Items {
  private final ArrayLayout layout;
  private final Kind.Lane lane;
  private long[] longs = {};
  private double[] doubles = {};
  private Object[] objects = {};
  // No flag is set at or beyond size, and none at all unless hasNulls.
  private boolean[] nulls = {};
  private boolean hasNulls;
  private int size;
  // Where values of four bytes wait to be widened.
  private float[] narrowFloats;
  private int[] narrowInts;

  /** Creates empty cells for the elements of {@code layout}, whose rank does not matter. */
  public Items(ArrayLayout layout) {
    this.layout = layout;
    this.lane = layout.kind().lane();
  }

  public ArrayLayout layout() {
    return layout;
  }

  public Kind.Lane lane() {
    return lane;
  }

  public int size() {
    return size;
  }

  /** The backing array, valid below {@link #size} until the cells next grow. */
  public long[] longs() {
    return longs;
  }

  /** The backing array, valid below {@link #size} until the cells next grow. */
  public double[] doubles() {
    return doubles;
  }

  /** The backing array, valid below {@link #size} until the cells next grow. */
  public Object[] objects() {
    return objects;
  }

  /** The NULL flags, to read only; write through {@link #setNull}. */
  public boolean[] nulls() {
    return nulls;
  }

  /** False only if no cell is NULL. */
  public boolean hasNulls() {
    return hasNulls;
  }

  public boolean isNull(int index) {
    return nulls[index];
  }

  public int countNulls() {
    int count = 0;
    for (int i = 0; hasNulls && i < size; i++) {
      count += nulls[i] ? 1 : 0;
    }
    return count;
  }

  public Items clear() {
    if (hasNulls) {
      Arrays.fill(nulls, 0, size, false);
      hasNulls = false;
    }
    size = 0;
    return this;
  }

  /** Appends cells that are not NULL, for the caller to fill, and returns the first's index. */
  public int extend(int count) {
    int start = size;
    if (count > nulls.length - start) {
      grow(Math.addExact(start, count));
    }
    size = start + count;
    return start;
  }

  /** Makes room for this many cells in all, so that a large result is not copied as it grows. */
  public Items reserve(int capacity) {
    if (capacity > nulls.length) {
      grow(capacity);
    }
    return this;
  }

  private void grow(int needed) {
    int capacity = Math.max(Math.max(needed, 8), nulls.length + (nulls.length >> 1));
    nulls = Arrays.copyOf(nulls, capacity);
    switch (lane) {
      case LONG -> longs = Arrays.copyOf(longs, capacity);
      case DOUBLE -> doubles = Arrays.copyOf(doubles, capacity);
      case OBJECT -> objects = Arrays.copyOf(objects, capacity);
    }
  }

  float[] narrowFloats(int count) {
    if (narrowFloats == null || narrowFloats.length < count) {
      narrowFloats = new float[nulls.length];
    }
    return narrowFloats;
  }

  int[] narrowInts(int count) {
    if (narrowInts == null || narrowInts.length < count) {
      narrowInts = new int[nulls.length];
    }
    return narrowInts;
  }

  public void setNull(int index) {
    nulls[index] = true;
    hasNulls = true;
    switch (lane) {
      case LONG -> longs[index] = 0;
      case DOUBLE -> doubles[index] = 0;
      case OBJECT -> objects[index] = null;
    }
  }

  /** Replaces a cell of FLOAT or DOUBLE, NULL or not. */
  public void setDouble(int index, double value) {
    nulls[index] = false;
    doubles[index] = value;
  }

  public void addNull() {
    setNull(extend(1));
  }

  public void addNulls(int count) {
    for (int index = extend(count); index < size; index++) {
      setNull(index);
    }
  }

  public void addLong(long value) {
    int index = extend(1);
    switch (lane) {
      case LONG -> longs[index] = value;
      case DOUBLE -> doubles[index] = (double) value;
      case OBJECT -> objects[index] = decimalOf(value);
    }
  }

  private Decimal decimalOf(long value) {
    int scale = ((DecimalType) layout.element()).scale();
    return Decimal.apply(BigDecimal.valueOf(value).setScale(scale));
  }

  /** Appends to cells of FLOAT or DOUBLE. */
  public void addDouble(double value) {
    int index = extend(1);
    doubles[index] = value;
  }

  /** Appends a value in Spark's internal form, such as a {@link Decimal}, or null. */
  public void addObject(Object value) {
    if (value == null) {
      addNull();
    } else if (lane == Kind.Lane.DOUBLE) {
      addDouble(((Decimal) value).toDouble());
    } else {
      int index = extend(1);
      objects[index] = value;
    }
  }

  /** Appends one of another's cells. */
  public void add(Items from, int index) {
    if (from.nulls[index]) {
      addNull();
      return;
    }
    switch (from.lane) {
      case LONG -> addLong(from.longs[index]);
      case DOUBLE -> addDouble(from.doubles[index]);
      case OBJECT -> addObject(from.objects[index]);
    }
  }

  /** Appends one element of a vector, or one field of a row, whose type is {@code source}'s. */
  public void add(SpecializedGetters from, int index, ArrayLayout source) {
    if (from.isNullAt(index)) {
      addNull();
      return;
    }
    switch (source.kind()) {
      case BOOLEAN -> addLong(from.getBoolean(index) ? 1 : 0);
      case BYTE -> addLong(from.getByte(index));
      case SHORT -> addLong(from.getShort(index));
      case INT -> addLong(from.getInt(index));
      case LONG -> addLong(from.getLong(index));
      case FLOAT -> addDouble(from.getFloat(index));
      case DOUBLE -> addDouble(from.getDouble(index));
      case DECIMAL, OTHER -> addObject(from.get(index, source.element()));
    }
  }

  /** Appends the elements {@code from} up to {@code to} of a vector, in bulk. */
  public Items addRange(ArrayData vector, int from, int to, ArrayLayout source) {
    BulkCopies.read(vector, from, to, source, this);
    return this;
  }

  /** Appends all elements of an array of {@code source}'s rank, skipping NULL sub-arrays. */
  public Items addAll(ArrayData array, ArrayLayout source) {
    addAll(array, source.rank(), source);
    return this;
  }

  private void addAll(ArrayData array, int rank, ArrayLayout source) {
    int length = array.numElements();
    if (rank == 1) {
      BulkCopies.read(array, 0, length, source, this);
      return;
    }
    for (int i = 0; i < length; i++) {
      if (!array.isNullAt(i)) {
        addAll(array.getArray(i), rank - 1, source);
      }
    }
  }

  /** Turns NaN and the infinities into NULL if the dialect counts them so. */
  public Items normalize(Dialect dialect) {
    if (dialect.finiteOnly() && lane == Kind.Lane.DOUBLE) {
      nullifyNonFinite(0);
    }
    return this;
  }

  void nullifyNonFinite(int from) {
    for (int i = from; i < size; i++) {
      if (!Double.isFinite(doubles[i])) {
        setNull(i);
      }
    }
  }

  /** Returns a cell of DECIMAL that is not NULL. */
  public BigDecimal decimal(int index) {
    return ((Decimal) objects[index]).toJavaBigDecimal();
  }

  /** Copies the cells into a new vector. */
  public ArrayData toArray() {
    return toArray(0, size);
  }

  /** Copies the cells {@code from} up to {@code to} into a new vector. */
  public ArrayData toArray(int from, int to) {
    return BulkCopies.write(this, from, to);
  }

  /** Copies the cells, taken in row-major order, into a new array of this shape. */
  public ArrayData toArray(int[] shape) {
    return BulkCopies.write(this, shape, 0, 0);
  }
}
