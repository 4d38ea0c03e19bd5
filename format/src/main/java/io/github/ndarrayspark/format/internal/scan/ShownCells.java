package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Some cells of a tile; never none.
 *
 * @param positions ascending, or null for all
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record ShownCells(TileCells cells, int[] positions) {
  /** The cells in a mask, where null is all; or null if there are none. */
  public static ShownCells of(TileCells cells, long[] mask) {
    int count = mask == null ? cells.length() : Bits.count(mask, cells.length());
    if (count == 0) {
      return null;
    }
    return new ShownCells(
        cells, count == cells.length() ? null : Bits.positions(mask, cells.length()));
  }

  public int count() {
    return positions == null ? cells.length() : positions.length;
  }

  /** The position in the tile of the cell that is selected at the given rank. */
  public int position(int index) {
    return positions == null ? index : positions[index];
  }

  /** The stored values, which last until the scratch is used again. */
  public Vector column(int column, Scratch scratch) {
    return cells.column(column, positions, scratch);
  }
}
