package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** How the tile grid cuts one numeric dimension. It takes keys and gives unsigned numbers. */
public sealed interface GridLines {
  /** The axis of a dimension, or null for a STRING one, which the grid does not cut. */
  static GridLines of(Dimension dimension) {
    if (dimension instanceof Dimension.Discrete discrete) {
      return new Whole(discrete.first(), discrete.last(), discrete.extent());
    }
    return dimension instanceof Dimension.Real real
        ? new Fractional(real.low(), real.high(), real.extent())
        : null;
  }

  /** The number of the tile that holds the coordinate. It never falls as the coordinate rises. */
  long tile(long key);

  /** Where in its tile the coordinate lies. */
  long offset(long key);

  long lastTile();

  long lastOffset();

  /** Sets the bit of at least each cell that lies in another tile than the cell before it. */
  void markMoves(Vector coordinates, long[] moves);

  /** An axis of whole numbers. */
  record Whole(long first, long last, long extent) implements GridLines {
    @Override
    public long tile(long key) {
      return (extent & (extent - 1)) == 0
          ? (key - first) >>> Long.numberOfTrailingZeros(extent)
          : Long.divideUnsigned(key - first, extent);
    }

    @Override
    public long offset(long key) {
      return key - start(tile(key));
    }

    @Override
    public void markMoves(Vector coordinates, long[] moves) {
      int[] ints = coordinates instanceof IntVector narrow ? narrow.values() : null;
      long[] longs = ints == null ? Values.keys(coordinates) : null;
      long low = 0;
      long high = -1;
      for (int cell = 0; cell < coordinates.length(); cell++) {
        long key = ints == null ? longs[cell] : ints[cell];
        if (key < low || key > high) {
          Bits.set(moves, cell);
          low = start(tile(key));
          high = low + (extent - 1) < low ? Long.MAX_VALUE : low + (extent - 1);
        }
      }
    }

    /** The first coordinate of a tile. */
    public long start(long tile) {
      return first + tile * extent;
    }

    @Override
    public long lastTile() {
      return tile(last);
    }

    @Override
    public long lastOffset() {
      return lastTile() == 0 ? last - first : extent - 1;
    }
  }

  /** An axis of doubles. Offsets are fractions of a tile, to {@link #STEPS} steps. */
  record Fractional(double low, double high, double extent) implements GridLines {
    private static final long STEPS = 1L << 40;

    @Override
    public long tile(long key) {
      return (long) tiles(Values.doubleOfKey(key));
    }

    @Override
    public long offset(long key) {
      double fraction = tiles(Values.doubleOfKey(key)) % 1 / Math.min(1, tiles(high));
      return Math.min(STEPS - 1, (long) (fraction * STEPS));
    }

    @Override
    public long lastTile() {
      return (long) tiles(Math.nextDown(high));
    }

    @Override
    public long lastOffset() {
      return STEPS - 1;
    }

    @Override
    public void markMoves(Vector coordinates, long[] moves) {
      double[] values = ((DoubleVector) coordinates).values();
      long before = -1;
      for (int cell = 0; cell < coordinates.length(); cell++) {
        long tile = (long) tiles(values[cell]);
        moves[cell >>> 6] |= (tile == before ? 0L : 1L) << cell;
        before = tile;
      }
    }

    /** Halving first keeps a domain as wide as the type from overflowing. */
    private double tiles(double value) {
      return (value / 2 - low / 2) / extent * 2;
    }
  }
}
