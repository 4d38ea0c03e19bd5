package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.engine.internal.sorted.column.Repeated;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** The sort keys of some rows of one tile. Equal keys go by their tiles' order of writing. */
final class Keys {
  private final Vector[] vectors;

  /** For each vector, the bits of a row's number that address it: none if it has one value. */
  private final int[] masks;

  private final int tile;

  Keys(List<Series> columns, int tile) {
    this.vectors =
        columns.stream()
            .map(column -> column instanceof Repeated one ? one.value() : column.vector())
            .toArray(Vector[]::new);
    this.masks = columns.stream().mapToInt(each -> each instanceof Repeated ? 0 : -1).toArray();
    this.tile = tile;
  }

  int tile() {
    return tile;
  }

  int compare(int row, Keys other, int otherRow) {
    for (int key = 0; key < vectors.length; key++) {
      int order =
          Values.compare(
              vectors[key], row & masks[key], other.vectors[key], otherRow & other.masks[key]);
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(tile, other.tile);
  }

  /** The first row in {@code (from, to]} that does not come before another tile's row. */
  int runEnd(int from, int to, Keys other, int otherRow) {
    int before = from;
    int after = from + 1;
    for (int step = 2; after < to && compare(after, other, otherRow) < 0; step *= 2) {
      before = after;
      after = Math.min(to, after + step);
    }
    while (after - before > 1) {
      int middle = (before + after) >>> 1;
      if (compare(middle, other, otherRow) < 0) {
        before = middle;
      } else {
        after = middle;
      }
    }
    return after;
  }
}
