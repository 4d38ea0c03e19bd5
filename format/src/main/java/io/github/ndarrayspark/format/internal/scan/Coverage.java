package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.Map;
import java.util.TreeMap;

/** Estimates how much of a file a filter keeps, taking its cells to be spread evenly. */
final class Coverage {
  private final ArraySchema schema;
  private final Map<Integer, KeySet> keys = new TreeMap<>();

  Coverage(ArraySchema schema, Filter filter) {
    this.schema = schema;
    for (int column : schema.keyColumns()) {
      KeySet wanted = Filters.keysOf(filter, column);
      if (!wanted.holds(Long.MIN_VALUE, Long.MAX_VALUE)) {
        keys.put(column, wanted);
      }
    }
  }

  /** The share of the cells that pass. */
  double ofCells(DataFile file) {
    return share(file, 0);
  }

  /** The share of the tiles that are read: a range also takes in the tiles at its ends. */
  double ofTiles(DataFile file) {
    return keys.isEmpty()
        ? 1
        : share(file, Math.pow(file.tiles(), -1.0 / Math.max(1, schema.rank())));
  }

  private double share(DataFile file, double margin) {
    double share = 1;
    for (Map.Entry<Integer, KeySet> column : keys.entrySet()) {
      ColumnRange range = new FileRanges(file).range(column.getKey());
      KeySet wanted = column.getValue();
      boolean real = schema.storedType(column.getKey()).isFloating();
      double covered = 0;
      for (int i = wanted.ceiling(range.min());
          i < wanted.intervals() && wanted.first(i) <= range.max();
          i++) {
        double width =
            width(
                Math.max(wanted.first(i), range.min()),
                Math.min(wanted.last(i), range.max()),
                real);
        covered += width / width(range.min(), range.max(), real) + margin;
      }
      share *= covered < 1 ? covered : 1; // Not Math.min: a range without width gives NaN.
    }
    return share;
  }

  private static double width(long first, long last, boolean real) {
    return real
        ? Values.doubleOfKey(last) - Values.doubleOfKey(first)
        : (double) last - (double) first + 1;
  }
}
