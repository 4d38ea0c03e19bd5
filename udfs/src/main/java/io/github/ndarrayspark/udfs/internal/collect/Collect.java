package io.github.ndarrayspark.udfs.internal.collect;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Aggregator;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.InterpretedUnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Collects a group's values into one array, keeping NULL elements.
 *
 * @param items the layout of the result, counting only its first axis
 * @param maxBytes the most that the values may take
 * @param distinct whether to drop repeated elements of joined arrays
 */
record Collect(ArrayLayout items, Input input, long maxBytes, boolean distinct, Dialect dialect)
    implements Aggregator<Collect.Buffer> {

  /** What a row contributes. */
  enum Input {
    VALUE,
    /** The items of an array. A group of only empty arrays gives an empty one. */
    ITEMS,
    /** The items of an array. A group of only empty arrays gives NULL. */
    ITEMS_UNLESS_EMPTY
  }

  static final class Buffer {
    private Items values;
    private boolean present;
    private long bytes;
  }

  @Override
  public Aggregator<Buffer> withDistinct() {
    if (input != Input.ITEMS) {
      return this;
    }
    if (!RowOrdering.isOrderable(items.element())) {
      throw ErrorClass.TYPE_MISMATCH.atAnalysis(
          "DISTINCT cannot compare elements of type %s. Leave it out.", items.element().sql());
    }
    return new Collect(items, input, maxBytes, true, dialect);
  }

  @Override
  public Buffer create() {
    Buffer buffer = new Buffer();
    buffer.values = new Items(items);
    return buffer;
  }

  @Override
  public void update(Buffer buffer, Frame row) {
    Items added = row.cells(0, items);
    if (input == Input.VALUE) {
      row.addTo(added, 0);
    } else if (row.isNull(0)) {
      return;
    } else {
      added.addAll(row.getArray(0), items);
    }
    buffer.present |= input == Input.ITEMS || added.size() > 0;
    append(buffer, added.normalize(dialect));
  }

  @Override
  public void merge(Buffer buffer, Buffer other) {
    buffer.present |= other.present;
    append(buffer, other.values);
  }

  private void append(Buffer buffer, Items added) {
    for (int i = 0; i < added.size(); i++) {
      if (added.lane() == Kind.Lane.OBJECT) {
        buffer.values.addObject(InternalRow.copyValue(added.objects()[i]));
      } else {
        buffer.values.add(added, i);
      }
      buffer.bytes += bytes(added, i);
    }
    // Repeats may pile up to twice the limit, so that dropping them is rare.
    if (buffer.bytes / (distinct ? 2 : 1) > maxBytes) {
      settle(buffer);
    }
  }

  /** Drops repeats if asked to, and refuses a buffer that is too large without them. */
  private void settle(Buffer buffer) {
    if (distinct) {
      Order order = new Order(items);
      Items sorted = new Items(items);
      order.sort(buffer.values, sorted);
      buffer.values.clear();
      buffer.bytes = 0;
      for (int i = 0; i < sorted.size(); i++) {
        if (i == 0 || order.compare(sorted, i - 1, sorted, i) != 0) {
          buffer.values.add(sorted, i);
          buffer.bytes += bytes(sorted, i);
        }
      }
    }
    if (buffer.bytes > maxBytes) {
      throw ErrorClass.LIMIT_EXCEEDED.atRuntime(
          "The values of a group take more than %d bytes. %s",
          maxBytes,
          maxBytes < CollectFunctions.MOST_BYTES
              ? "Pass a larger size as the second argument."
              : "Use smaller groups.");
    }
  }

  /** Never more than Druid counts for the same value, so that what runs there runs here. */
  private static long bytes(Items cells, int index) {
    if (cells.isNull(index)) {
      return 1;
    }
    Object value = cells.lane() == Kind.Lane.OBJECT ? cells.objects()[index] : null;
    if (value instanceof UTF8String string) {
      return 4L + string.numBytes();
    } else if (value instanceof byte[] binary) {
      return 4L + binary.length;
    } else if (value instanceof ArrayData array) {
      return 4L + 4L * array.numElements();
    } else if (value instanceof MapData map) {
      return 4L + 8L * map.numElements();
    }
    return cells.layout().kind() == Kind.FLOAT ? Float.BYTES : Long.BYTES;
  }

  @Override
  public Object finish(Buffer buffer) {
    settle(buffer);
    return buffer.present ? buffer.values.toArray() : null;
  }

  @Override
  public byte[] serialize(Buffer buffer) {
    return InterpretedUnsafeProjection.createProjection(
            Scala.seq(List.of(new BoundReference(0, items.type(), true))))
        .apply(new GenericInternalRow(new Object[] {finish(buffer)}))
        .getBytes();
  }

  @Override
  public Buffer deserialize(byte[] bytes) {
    UnsafeRow row = new UnsafeRow(1);
    row.pointTo(bytes, bytes.length);
    Buffer buffer = create();
    buffer.present = !row.isNullAt(0);
    if (buffer.present) {
      append(buffer, new Items(items).addAll(row.getArray(0), items));
    }
    return buffer;
  }
}
