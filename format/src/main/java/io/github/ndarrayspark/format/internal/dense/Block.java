package io.github.ndarrayspark.format.internal.dense;

import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/**
 * The cells of a box, without their coordinates.
 *
 * @param box in stored coordinates, so positions where a dimension has labels
 * @param columns each with a value for every point of the box, the last axis fastest
 * @param present a bit for each point that holds a cell, or null if all do
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record Block(Box box, List<Vector> columns, long[] present) {
  public Block {
    columns = List.copyOf(columns);
    for (Vector column : columns) {
      if (column.length() != box.cells()) {
        throw new IllegalArgumentException(
            "A box of " + box.cells() + " cells cannot hold " + column.length() + " values");
      }
    }
  }

  /** A block with a cell at every point. */
  public static Block full(Box box, List<Vector> columns) {
    return new Block(box, columns, null);
  }

  public long byteSize() {
    return columns.stream().mapToLong(Vector::byteSize).sum();
  }
}
