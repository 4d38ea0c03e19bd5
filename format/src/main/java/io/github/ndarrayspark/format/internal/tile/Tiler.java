package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Cuts a batch of cells into tiles, in curve order.
 *
 * <p>A tile lies within one grid tile. Its cells are sorted by coordinates, first dimension
 * slowest, and then from the oldest version to the newest. Where writes replace cells, all versions
 * of a coordinate share a tile, even past its capacity.
 */
public final class Tiler {
  /** The most cells in a tile, with the versions that take it past its capacity. */
  public static final int MOST_CELLS = 2 * ArraySchema.MAX_CELL_CAPACITY;

  /** Wide cells get a smaller capacity, so that a decoded tile stays near this size. */
  private static final long TILE_BYTES = 16L << 20;

  private final ArraySchema schema;
  private final TileGrid grid;
  private final Cells cells;
  private final Consumer<Cells> sink;
  private final int capacity;
  private final int keyCount;
  private final RowSorter byCoordinates;
  private final RowSorter byStrings;
  private long[][] offsets;

  private Tiler(ArraySchema schema, Cells cells, Consumer<Cells> sink) {
    this.schema = schema;
    this.grid = new TileGrid(schema);
    this.cells = cells;
    this.sink = sink;
    this.capacity = capacity(schema, cells.length(), cells.byteSize());
    this.keyCount = schema.keyColumns().length;
    Map<Integer, long[]> keys = new LinkedHashMap<>();
    IntStream.concat(
            Arrays.stream(schema.keyColumns()),
            keyCount == 0 ? IntStream.empty() : IntStream.of(Cells.SYSTEM_TIME, Cells.VALID_FROM))
        .filter(column -> cells.column(column) != null)
        .filter(column -> column != Cells.VALID_FROM || !schema.allowsDuplicates())
        .forEach(column -> keys.put(column, RowSorter.sortKeys(cells.column(column))));
    this.byCoordinates = new RowSorter(keys.values().toArray(long[][]::new));
    this.byStrings =
        new RowSorter(
            Arrays.stream(grid.sortedColumns()).mapToObj(keys::get).toArray(long[][]::new));
  }

  /** The most cells in a tile, where so many cells take so many bytes. */
  public static int capacity(ArraySchema schema, long cells, long bytes) {
    long fitting = TILE_BYTES * cells / Math.max(1, bytes);
    return (int) Math.max(1, Math.min(schema.cellCapacity(), fitting));
  }

  public static void cut(ArraySchema schema, Cells cells, Consumer<Cells> sink) {
    new Tiler(schema, cells, sink).run();
  }

  /** The cells in the order that they have within a tile. */
  public static Cells sort(ArraySchema schema, Cells cells) {
    int[] rows = IntStream.range(0, cells.length()).toArray();
    new Tiler(schema, cells, tile -> {}).byCoordinates.sort(rows);
    return cells.take(rows);
  }

  /** Whether any two cells of a tile have the same coordinates. */
  public static boolean hasRepeats(Cells tile, int rank) {
    if (rank == 0) {
      return false;
    }
    Vector fastest = tile.column(rank - 1);
    long[] keys = Values.hasKeys(fastest.type()) ? Values.keys(fastest) : null;
    for (int cell = 1; cell < tile.length(); cell++) {
      if ((keys == null || keys[cell] == keys[cell - 1])
          && sameCoordinates(tile, rank, cell - 1, cell)) {
        return true;
      }
    }
    return false;
  }

  /** Whether two cells have the same coordinates. */
  public static boolean sameCoordinates(Cells cells, int rank, int left, int right) {
    for (int column = rank - 1; column >= 0; column--) {
      if (Values.compare(cells.column(column), left, cells.column(column), right) != 0) {
        return false;
      }
    }
    return true;
  }

  private void run() {
    if (schema.rank() == 0) {
      emit(IntStream.range(0, cells.length()).toArray());
      return;
    }
    TileGrid.Grouping grouping = grid.group(cells);
    List<byte[]> places = grouping.places();
    int[][] rows = RowSorter.partition(grouping.tileOfCell(), places.size());
    IntStream.range(0, rows.length)
        .boxed()
        .sorted(Comparator.comparing(places::get, Arrays::compareUnsigned))
        .forEachOrdered(tile -> splitByStrings(rows[tile]));
  }

  private void splitByStrings(int[] rows) {
    int strings = grid.sortedColumns().length;
    if (strings == 0) {
      splitAlongCurve(rows);
      return;
    }
    double mostDistinct = 1;
    for (int column : grid.sortedColumns()) {
      mostDistinct *= (double) ((Dimension.Text) schema.dimensions().get(column)).extent();
    }
    byStrings.sort(rows);
    int start = 0;
    int distinct = 0;
    for (int from = 0, to = 0; from < rows.length; from = to) {
      while (to < rows.length && byStrings.compare(rows[from], rows[to], strings) == 0) {
        to++;
      }
      if (distinct > 0 && (distinct >= mostDistinct || to - start > capacity)) {
        splitAlongCurve(Arrays.copyOfRange(rows, start, from));
        start = from;
        distinct = 0;
      }
      distinct++;
    }
    splitAlongCurve(Arrays.copyOfRange(rows, start, rows.length));
  }

  /** Halves a crowded tile at the first bit of the curve on which its cells differ. */
  private void splitAlongCurve(int[] rows) {
    Curve curve = grid.cellCurve();
    int step = rows.length <= capacity ? curve.length() : firstDifference(rows, curve);
    if (step == curve.length()) {
      emit(rows);
      return;
    }
    long[] offset = offsets[curve.axis(step)];
    int[] sides = new int[rows.length];
    Arrays.setAll(sides, i -> (int) (offset[rows[i]] >>> curve.bit(step)) & 1);
    for (int[] half : RowSorter.partition(sides, 2)) {
      Arrays.setAll(half, i -> rows[half[i]]);
      splitAlongCurve(half);
    }
  }

  private int firstDifference(int[] rows, Curve curve) {
    if (offsets == null) {
      offsets = grid.offsets(cells);
    }
    long[] differing = new long[offsets.length];
    for (int axis = 0; axis < offsets.length; axis++) {
      for (int row : rows) {
        differing[axis] |= offsets[axis][row] ^ offsets[axis][rows[0]];
      }
    }
    int step = 0;
    while (step < curve.length() && ((differing[curve.axis(step)] >>> curve.bit(step)) & 1) == 0) {
      step++;
    }
    return step;
  }

  private void emit(int[] rows) {
    byCoordinates.sort(rows);
    for (int from = 0, to; from < rows.length; from = to) {
      to = Math.min(rows.length, from + capacity);
      while (to < rows.length
          && !schema.allowsDuplicates()
          && byCoordinates.compare(rows[to - 1], rows[to], keyCount) == 0) {
        to++;
      }
      if (to - from > MOST_CELLS) {
        throw new ArrayException(
            ArrayException.Code.LIMIT_EXCEEDED,
            "One coordinate has over %d versions. Make time a dimension, or set audit_retain_ms."
                .formatted(MOST_CELLS - capacity));
      }
      sink.accept(cells.take(Arrays.copyOfRange(rows, from, to)));
    }
  }
}
