package io.github.ndarrayspark.udfs.internal.elementwise;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;

/**
 * Finds the primitive array behind a row of a columnar batch, for one operand of a generated loop.
 *
 * <p>Spark's {@link ColumnarArray} makes two virtual calls an element, and hides its column. Our
 * readers' columns are {@link Supplier}s of their values, or of null while one of those is NULL;
 * the interface is the JDK's because this module and the connector do not know each other. Any
 * other array, and every array if Spark's class has changed, is read through its getters.
 */
public final class BatchValues {
  private static final VarHandle COLUMN = field("data", ColumnVector.class);
  private static final VarHandle OFFSET = field("offset", int.class);

  private ColumnVector column;
  private Object values;

  /** The values of the whole batch that holds {@code vector}, none of them NULL; or null. */
  public Object behind(ArrayData vector) {
    if (COLUMN == null || OFFSET == null || !(vector instanceof ColumnarArray row)) {
      return null;
    }
    ColumnVector current = (ColumnVector) COLUMN.get(row);
    if (current != column) {
      follow(current);
    }
    return values;
  }

  /** Where a vector begins in the values {@link #behind} it. */
  public static int start(ArrayData vector) {
    return (int) OFFSET.get((ColumnarArray) vector);
  }

  private void follow(ColumnVector next) {
    column = next;
    boolean ours = next.getClass().getName().startsWith("io.github.ndarrayspark.");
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
