package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;

/**
 * Gives every cell a place in one order: its grid tile along the curve, then its strings (or its
 * sort columns), then its offset along the curve inside the tile. Places compare as unsigned bytes.
 * The order only clusters cells; readers do not depend on it.
 */
public final class TileGrid {
  private final int[] numericColumns;
  private final int[] sortedColumns;
  private final GridLines[] axes;
  private final Curve tileCurve;
  private final Curve cellCurve;

  /**
   * Cells grouped by grid tile.
   *
   * @param tileOfCell numbers into {@code places}
   * @param places where each tile lies along the curve
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  record Grouping(int[] tileOfCell, List<byte[]> places) {}

  public TileGrid(ArraySchema schema) {
    IntPredicate numeric =
        column -> column < schema.rank() && GridLines.of(schema.dimensions().get(column)) != null;
    numericColumns = Arrays.stream(schema.keyColumns()).filter(numeric).toArray();
    sortedColumns = Arrays.stream(schema.keyColumns()).filter(numeric.negate()).toArray();
    axes =
        Arrays.stream(numericColumns)
            .mapToObj(column -> GridLines.of(schema.dimensions().get(column)))
            .toArray(GridLines[]::new);
    tileCurve = Curve.even(schema.cellOrder(), widths(GridLines::lastTile));
    cellCurve = Curve.stretched(schema.cellOrder(), widths(GridLines::lastOffset));
  }

  /** The cell's place. The tail breaks ties between equal coordinates. */
  public byte[] place(Cells cells, int cell, long tail) {
    long[] tile = new long[axes.length];
    long[] offset = new long[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      long key = Values.key(cells.column(numericColumns[axis]), cell);
      tile[axis] = axes[axis].tile(key);
      offset[axis] = axes[axis].offset(key);
    }
    ByteArrayOutputStream place = new ByteArrayOutputStream();
    place.writeBytes(tileCurve.place(tile));
    for (int column : sortedColumns) {
      writeOrdered(cells.column(column), cell, place);
    }
    place.writeBytes(cellCurve.place(offset));
    place.writeBytes(ordered(tail));
    return place.toByteArray();
  }

  /** The STRING dimensions, or the sort columns. */
  int[] sortedColumns() {
    return sortedColumns;
  }

  Curve cellCurve() {
    return cellCurve;
  }

  Grouping group(Cells cells) {
    long[] moves = Bits.none(cells.length());
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis].markMoves(cells.column(numericColumns[axis]), moves);
    }
    if (cells.length() > 0) {
      Bits.set(moves, 0);
    }
    int[] starts = Bits.positions(moves, cells.length());
    int[] tileOfCell = new int[cells.length()];
    TupleIds ids = new TupleIds(axes.length);
    List<byte[]> places = new ArrayList<>();
    long[] tile = new long[axes.length];
    for (int run = 0; run < starts.length; run++) {
      for (int axis = 0; axis < axes.length; axis++) {
        tile[axis] = axes[axis].tile(Values.key(cells.column(numericColumns[axis]), starts[run]));
      }
      int id = ids.idOf(tile);
      if (id == places.size()) {
        places.add(tileCurve.place(tile.clone()));
      }
      Arrays.fill(
          tileOfCell, starts[run], run + 1 < starts.length ? starts[run + 1] : cells.length(), id);
    }
    return new Grouping(tileOfCell, places);
  }

  /** For each axis, every cell's offset in its tile, transformed by {@link #cellCurve}. */
  long[][] offsets(Cells cells) {
    long[][] keys = keys(cells);
    long[][] offsets = new long[axes.length][cells.length()];
    long[] point = new long[axes.length];
    for (int cell = 0; cell < cells.length(); cell++) {
      for (int axis = 0; axis < axes.length; axis++) {
        point[axis] = axes[axis].offset(keys[axis][cell]);
      }
      cellCurve.transform(point);
      for (int axis = 0; axis < axes.length; axis++) {
        offsets[axis][cell] = point[axis];
      }
    }
    return offsets;
  }

  private long[][] keys(Cells cells) {
    return Arrays.stream(numericColumns)
        .mapToObj(column -> Values.keys(cells.column(column)))
        .toArray(long[][]::new);
  }

  private int[] widths(ToLongFunction<GridLines> greatest) {
    return Arrays.stream(axes)
        .mapToInt(axis -> Long.SIZE - Long.numberOfLeadingZeros(greatest.applyAsLong(axis)))
        .toArray();
  }

  private static void writeOrdered(Vector vector, int cell, ByteArrayOutputStream out) {
    out.write(vector.isNull(cell) ? 0 : 1);
    if (vector.isNull(cell)) {
      return;
    }
    if (!(vector instanceof BytesVector bytes)) {
      out.writeBytes(ordered(Values.key(vector, cell)));
    } else if (vector.type().kind() == DType.Kind.DECIMAL) {
      BigInteger unscaled = new BigInteger(bytes.value(cell));
      out.writeBytes(ordered(unscaled.shiftRight(Long.SIZE).longValue()));
      out.writeBytes(ordered(unscaled.longValue() ^ Long.MIN_VALUE));
    } else {
      // A zero byte is escaped, so that two zeros can end the string below all that extend it.
      for (int at = bytes.offsets()[cell]; at < bytes.offsets()[cell + 1]; at++) {
        out.write(bytes.bytes()[at]);
        if (bytes.bytes()[at] == 0) {
          out.write(1);
        }
      }
      out.write(0);
      out.write(0);
    }
  }

  private static byte[] ordered(long key) {
    return ByteBuffer.allocate(Long.BYTES).putLong(key ^ Long.MIN_VALUE).array();
  }
}
