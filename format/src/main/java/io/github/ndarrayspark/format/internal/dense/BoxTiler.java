package io.github.ndarrayspark.format.internal.dense;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.GridLines;
import io.github.ndarrayspark.format.internal.tile.TileGrid;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Cuts boxes into the tiles that the tiler would cut their cells into, without seeing a cell. */
final class BoxTiler {
  private final ArraySchema schema;
  private final TileGrid grid;
  private final List<GridLines.Whole> axes;

  BoxTiler(ArraySchema schema) {
    this.schema = schema;
    this.grid = new TileGrid(schema);
    this.axes =
        schema.dimensions().stream().map(axis -> (GridLines.Whole) GridLines.of(axis)).toList();
  }

  /** The parts of a box in each grid tile, in curve order. */
  List<Box> gridTiles(Box box) {
    List<Box> parts = List.of(box);
    for (int axis = 0; axis < axes.size(); axis++) {
      List<Box> finer = new ArrayList<>();
      GridLines.Whole tiles = axes.get(axis);
      for (Box part : parts) {
        for (int from = 0, size; from < box.size(axis); from += size) {
          long left = tiles.extent() - tiles.offset(box.origin(axis) + from);
          size = (int) Math.min(box.size(axis) - from, left);
          finer.add(part.slice(axis, from, from + size));
        }
      }
      parts = finer;
    }
    Map<byte[], Box> ordered = new TreeMap<>(Arrays::compareUnsigned);
    parts.forEach(part -> ordered.put(place(part, 0, 0), part));
    return List.copyOf(ordered.values());
  }

  /** Halves a box within one grid tile along the curve, until its parts fit. */
  List<Box> fitting(Box box, int capacity) {
    if (box.cells() <= capacity) {
      return List.of(box);
    }
    // The curve's first cut through the box parts its origin from the far end of one edge.
    byte[] origin = place(box, 0, 0);
    int axis = -1;
    int step = Integer.MAX_VALUE;
    for (int each = 0; each < box.rank(); each++) {
      int first = firstDifference(origin, place(box, each, box.size(each) - 1));
      if (first < step) {
        step = first;
        axis = each;
      }
    }
    int near = 0;
    int far = box.size(axis) - 1;
    while (far - near > 1) {
      int middle = (near + far) >>> 1;
      if (firstDifference(origin, place(box, axis, middle)) == step) {
        far = middle;
      } else {
        near = middle;
      }
    }
    List<Box> low = fitting(box.slice(axis, 0, far), capacity);
    List<Box> high = fitting(box.slice(axis, far, box.size(axis)), capacity);
    boolean rises = Arrays.compareUnsigned(origin, place(box, axis, far)) < 0;
    List<Box> parts = new ArrayList<>(rises ? low : high);
    parts.addAll(rises ? high : low);
    return parts;
  }

  /** The place along the curve of the point so far from the box's origin on one axis. */
  private byte[] place(Box box, int along, int distance) {
    Cells point =
        Cells.of(
            IntStream.range(0, box.rank())
                .mapToObj(
                    axis ->
                        Values.ofKeys(
                            schema.storedType(axis),
                            new long[] {box.origin(axis) + (axis == along ? distance : 0)},
                            null))
                .toList());
    return grid.place(point, 0, 0);
  }

  private static int firstDifference(byte[] left, byte[] right) {
    int at = Arrays.mismatch(left, right);
    return at < 0
        ? Integer.MAX_VALUE
        : at * Byte.SIZE + Integer.numberOfLeadingZeros((left[at] ^ right[at]) << 24);
  }
}
