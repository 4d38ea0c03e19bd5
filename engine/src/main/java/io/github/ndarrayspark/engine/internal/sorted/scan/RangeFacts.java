package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;

/** What the range of a column says of its values. */
final class RangeFacts {
  private RangeFacts() {}

  /** One value that sorts before none of the column's, where NULL sorts first. */
  static Vector least(ColumnRange range, DType type) {
    if (range == null || range.hasNull() || !range.hasValue()) {
      return Vectors.nulls(type, 1);
    }
    Object value = Values.hasKeys(type) ? Values.ofKey(type, range.min()) : range.minBytes();
    return Vectors.of(type, List.of(value));
  }

  static boolean isOneValue(ColumnRange range, DType type) {
    if (range == null || !ColumnRange.covers(type) || range.hasNull() || !range.hasValue()) {
      return false;
    }
    return Values.hasKeys(type)
        ? range.min() == range.max()
        : range.maxBytes().length <= ColumnRange.EXACT_BYTES
            && Arrays.equals(range.minBytes(), range.maxBytes());
  }
}
