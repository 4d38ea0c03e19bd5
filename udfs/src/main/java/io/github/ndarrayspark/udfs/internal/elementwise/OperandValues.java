package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.RangeView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.unsafe.Platform;

/**
 * Finds a primitive array that holds a vector's elements, for one operand of a generated loop.
 *
 * <p>Spark's {@link ColumnarArray} makes two virtual calls an element, and hides its column. Our
 * readers' columns are {@link Supplier}s of their values, or of null while one of those is NULL;
 * the interface is the JDK's because this module and the connector do not know each other.
 *
 * <p>Each getter of an {@link UnsafeArrayData} is a barrier to the JIT, so a long one is first
 * copied to a buffer that all rows share. Any other vector is read through its getters.
 */
public final class OperandValues {
  /** The elements that it takes. */
  public static final Set<Kind> KINDS = Set.of(Kind.INT, Kind.LONG, Kind.FLOAT, Kind.DOUBLE);

  // Null if Spark's class has changed.
  private static final VarHandle COLUMN = field("data", ColumnVector.class);
  private static final VarHandle OFFSET = field("offset", int.class);

  private static final int SHORTEST_TO_COPY = 32;

  private final Kind kind;
  private ColumnVector column;
  private boolean ours;
  private Object values;
  private Object buffer;
  private int capacity;

  public OperandValues(Kind kind) {
    this.kind = kind;
  }

  /** Gives generated code an instance of its own, and returns the Java that names it. */
  public static String declare(CodegenContext context, Kind kind) {
    String type = OperandValues.class.getName();
    return context.addMutableState(
        type,
        "batch",
        name -> "%s = new %s(%s.%s);".formatted(name, type, Kind.class.getName(), kind),
        false,
        true);
  }

  /** The same vector, for many loops to read quickly until the next call. */
  public ArrayData unpack(ArrayData vector, ArrayLayout layout) {
    return vector instanceof UnsafeArrayData unsafe
        ? RangeView.withValues(vector, copy(unsafe), layout)
        : vector;
  }

  /** An array that holds the vector's elements, none of them NULL; or null. */
  public Object behind(ArrayData vector) {
    if (vector instanceof RangeView view) {
      return view.values() != null ? view.values() : inColumn(RangeView.base(view));
    }
    return vector instanceof UnsafeArrayData unsafe && unsafe.numElements() >= SHORTEST_TO_COPY
        ? copy(unsafe)
        : inColumn(vector);
  }

  private Object inColumn(ArrayData vector) {
    if (vector instanceof ColumnarArray row && COLUMN != null && OFFSET != null) {
      ColumnVector current = (ColumnVector) COLUMN.get(row);
      if (current != column) {
        follow(current);
      }
      return values;
    }
    return null;
  }

  /** Where a vector begins in the array {@link #behind} it. */
  public static int start(ArrayData vector) {
    int first = RangeView.base(vector) instanceof ColumnarArray row ? (int) OFFSET.get(row) : 0;
    return first + RangeView.start(vector);
  }

  /** An unsafe array is its length in one word, then a NULL bit for each element, then those. */
  private Object copy(UnsafeArrayData vector) {
    int length = vector.numElements();
    Object base = vector.getBaseObject();
    long first = vector.getBaseOffset() + UnsafeArrayData.calculateHeaderPortionInBytes(length);
    for (long bits = vector.getBaseOffset() + Long.BYTES; bits < first; bits += Long.BYTES) {
      if (Platform.getLong(base, bits) != 0) {
        return null;
      }
    }
    if (capacity < length) {
      capacity = length;
      buffer =
          switch (kind) {
            case INT -> new int[length];
            case LONG -> new long[length];
            case FLOAT -> new float[length];
            default -> new double[length];
          };
    }
    boolean narrow = kind == Kind.INT || kind == Kind.FLOAT;
    Platform.copyMemory(
        base,
        first,
        buffer,
        narrow ? Platform.INT_ARRAY_OFFSET : Platform.LONG_ARRAY_OFFSET,
        (long) length * (narrow ? Integer.BYTES : Long.BYTES));
    return buffer;
  }

  private void follow(ColumnVector next) {
    if (column == null || column.getClass() != next.getClass()) {
      ours = next.getClass().getName().startsWith("io.github.ndarrayspark.");
    }
    column = next;
    values = ours && next instanceof Supplier<?> supplier ? supplier.get() : null;
  }

  private static VarHandle field(String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(ColumnarArray.class, MethodHandles.lookup())
          .findVarHandle(ColumnarArray.class, name, type);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
