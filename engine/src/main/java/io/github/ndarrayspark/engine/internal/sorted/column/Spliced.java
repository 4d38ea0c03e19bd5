package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.Arrays;
import java.util.List;

/** Pieces of other columns seen end to end, without copying them, and with some rows NULL. */
final class Spliced extends Series {
  private final List<Piece> pieces;

  /** Where each piece starts, and then where the last ends. */
  private final int[] starts;

  private final long[] validity;
  private Shape shape;

  /**
   * Takes pieces that are not empty.
   *
   * @param at the row where the first starts
   * @param validity the rows that show, which lie within the pieces; null for all
   */
  Spliced(DType type, int length, int at, List<Piece> pieces, long[] validity) {
    super(type, length);
    this.pieces = pieces;
    this.validity = validity;
    this.starts = new int[pieces.size() + 1];
    starts[0] = at;
    for (int i = 0; i < pieces.size(); i++) {
      starts[i + 1] = starts[i] + pieces.get(i).length();
    }
  }

  @Override
  public Shape shape() {
    if (shape == null) {
      Shape all =
          pieces.stream()
              .map(piece -> piece.column().shape())
              .reduce(Shape::union)
              .orElse(Shape.SCALAR);
      shape = new Shape(all.width(), all.isFull() && validity == null);
    }
    return shape;
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    int found = Arrays.binarySearch(starts, from);
    int first = found < 0 ? Math.max(0, -found - 2) : found;
    for (int i = first; i < pieces.size() && starts[i] < from + count; i++) {
      int start = Math.max(from, starts[i]);
      int rows = Math.min(from + count, starts[i + 1]) - start;
      Piece piece = pieces.get(i);
      piece.column().load(level, piece.from() + start - starts[i], rows, out, at + start - from);
    }
    out.nulls.addMissing(validity, from, count, at);
  }

  @Override
  Vector toVector() {
    if (movesByLevel()) {
      return super.toVector();
    }
    VectorBuilder all = new VectorBuilder(type(), length());
    for (int row = 0, i = 0, end; row < length(); row = end) {
      end = row + 1;
      if (!shows(row)) {
        all.addNull();
        continue;
      }
      while (starts[i + 1] <= row) {
        i++;
      }
      while (end < starts[i + 1] && shows(end)) {
        end++;
      }
      int shift = pieces.get(i).from() - starts[i];
      all.addRange(pieces.get(i).column().vector(), row + shift, end + shift);
    }
    return all.build();
  }

  private boolean shows(int row) {
    return validity == null || Bits.get(validity, row);
  }
}
