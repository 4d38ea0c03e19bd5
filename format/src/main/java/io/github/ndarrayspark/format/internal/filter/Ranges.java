package io.github.ndarrayspark.format.internal.filter;

import java.util.Arrays;

/** The ranges of the columns of a tile or a file. */
@FunctionalInterface
public interface Ranges {
  /** The column's range, or null where it is not known. */
  ColumnRange range(int column);

  /** The minimum bounding rectangle: the ranges of the first {@code rank} columns. */
  default ColumnRange[] box(int rank) {
    ColumnRange[] box = new ColumnRange[rank];
    Arrays.setAll(box, this::range);
    return box;
  }
}
