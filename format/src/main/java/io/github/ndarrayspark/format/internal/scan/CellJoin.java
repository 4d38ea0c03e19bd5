package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.Arrays;

/** Finds the cells of two tiles that have the same coordinates. */
public final class CellJoin {
  private final TileCells left;
  private final TileCells right;
  private final int rank;

  /** Takes the positions of two cells that match. */
  @FunctionalInterface
  public interface Sink {
    void accept(int left, int right);
  }

  private CellJoin(TileCells left, TileCells right) {
    this.left = left;
    this.right = right;
    this.rank = left.tile().bounds().length;
  }

  public static void want(Fetch fetch, Tile tile) {
    for (int column = 0; column < tile.bounds().length; column++) {
      fetch.want(tile, column);
    }
  }

  /**
   * Pairs each left cell with the newest right cell at its coordinates.
   *
   * @param rightMask the right cells that count, or null for all
   */
  public static void match(TileCells left, TileCells right, long[] rightMask, Sink sink) {
    CellJoin join = new CellJoin(left, right);
    Sink masked =
        rightMask == null
            ? sink
            : (i, j) -> {
              if (Bits.get(rightMask, j)) {
                sink.accept(i, j);
              }
            };
    if (left.box() != null && left.box().sameAs(right.box())) {
      for (int cell = 0; cell < left.length(); cell++) {
        masked.accept(cell, cell);
      }
    } else if (left.box() != null
        && !right.tile().hasRepeats()
        && (right.box() == null || right.length() <= left.length())) {
      join.probe(left.box(), right, masked);
    } else if (right.box() != null) {
      join.probe(right.box(), left, (j, i) -> masked.accept(i, j));
    } else {
      join.merge(rightMask, sink);
    }
  }

  private void probe(Box box, TileCells other, Sink sink) {
    long[][] keys = keys(other);
    for (int cell = 0; cell < other.length(); cell++) {
      int position = box.position(keys, cell);
      if (position >= 0) {
        sink.accept(position, cell);
      }
    }
  }

  private void merge(long[] rightMask, Sink sink) {
    long[][] leftKeys = keys(left);
    long[][] rightKeys = keys(right);
    int j = 0;
    int newest = -1;
    for (int i = 0; i < left.length(); i++) {
      for (; j < right.length() && compare(leftKeys, i, rightKeys, j) >= 0; j++) {
        newest = rightMask == null || Bits.get(rightMask, j) ? j : newest;
      }
      if (newest >= 0 && compare(leftKeys, i, rightKeys, newest) == 0) {
        sink.accept(i, newest);
      }
    }
  }

  private int compare(long[][] leftKeys, int i, long[][] rightKeys, int j) {
    for (int axis = 0; axis < rank; axis++) {
      int order =
          leftKeys[axis] == null
              ? Values.compare(left.column(axis), i, right.column(axis), j)
              : Long.compare(leftKeys[axis][i], rightKeys[axis][j]);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Each axis's keys, or null for strings. */
  private long[][] keys(TileCells cells) {
    long[][] keys = new long[rank][];
    Arrays.setAll(
        keys,
        axis -> cells.column(axis) instanceof BytesVector ? null : Values.keys(cells.column(axis)));
    return keys;
  }
}
