package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.dense.Slabs;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.export.StoredValues;
import io.github.ndarrayspark.interchange.internal.export.ZarrFormat;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Writes the chunks of one variable from the tiles of an array, a slab of whole chunks at a time.
 *
 * @param column the attribute in the array
 * @param axes for each axis of the variable, the dimension of the array
 * @param first for each dimension of the array, the stored coordinate of position 0
 * @param keepsBlanks whether chunks that hold nothing but the fill are written too
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
record ChunkWriter(
    String name,
    int column,
    int[] axes,
    long[] first,
    long[] lengths,
    long[] chunks,
    long[] slab,
    StoredValues values,
    ZarrFormat format,
    boolean keepsBlanks)
    implements Serializable {
  /** How many values were not NULL, and whether one of them equals the fill. */
  record Tally(long values, boolean collides) implements Serializable {
    static final Tally NONE = new Tally(0, false);

    Tally plus(Tally other) {
      return new Tally(values + other.values, collides || other.collides);
    }
  }

  /** Writes the slab that covers a region of the variable's positions. */
  Tally write(TileFiles files, ScanPlan all, Hyperslab region, Storage target) {
    Hyperslab padded = region;
    Hyperslab stored = Hyperslab.whole(LongStream.of(first).map(unused -> 1).toArray());
    for (int axis = 0; axis < axes.length; axis++) {
      long over = Math.floorMod(-region.stop(axis), chunks[axis]);
      padded = padded.with(axis, region.start(axis), region.stop(axis) + over);
      stored = stored.with(axes[axis], region.start(axis), region.stop(axis));
    }
    Filter box = Slabs.filter(stored.plus(first));
    ScanPlan plan =
        all.selecting(IntStream.concat(Arrays.stream(axes), IntStream.of(column)).boxed().toList())
            .and(box);
    SplitReader reader = new SplitReader(files, plan.query(), plan.whole(), Long.MAX_VALUE);
    Object buffer = values.blank((int) padded.cells());
    Box whole = Slabs.box(padded);
    Box wanted = Slabs.box(stored.plus(first));
    Tally tally = Tally.NONE;
    Scratch scratch = new Scratch();
    for (ShownCells cells = reader.next(); cells != null; cells = reader.next()) {
      Vector vector = cells.column(column, scratch);
      tally = tally.plus(new Tally(vector.length() - vector.nullCount(), values.collides(vector)));
      place(cells, values.encode(vector), buffer, whole, wanted);
    }
    cut(buffer, padded, keepsBlanks || tally.collides, target);
    return tally;
  }

  /** The slabs that hold cells of a selection, by their places in the grid of slabs. */
  void addSlabs(ShownCells cells, Set<List<Long>> slabs) {
    long[][] keys =
        Arrays.stream(axes)
            .mapToObj(axis -> Values.keys(cells.column(axis, Scratch.NONE)))
            .toArray(long[][]::new);
    long[] index = new long[axes.length];
    for (int cell = 0; cell < cells.count(); cell++) {
      boolean moved = cell == 0;
      for (int axis = 0; axis < axes.length; axis++) {
        long step = (keys[axis][cell] - first[axes[axis]]) / slab[axis];
        moved |= step != index[axis];
        index[axis] = step;
      }
      if (moved) {
        slabs.add(Arrays.stream(index).boxed().toList());
      }
    }
  }

  private void place(ShownCells cells, Object from, Object to, Box within, Box wanted) {
    Element element = values.element();
    Box tile = cells.cells().box() == null ? null : cells.cells().box().intersect(wanted);
    int last = first.length - 1;
    boolean inRows =
        tile != null
            && cells.count() == tile.cells()
            && axes.length > 0
            && axes[axes.length - 1] == last;
    int run = inRows ? tile.size(last) : 1;
    int[] starts = new int[cells.count() / run];
    for (int axis = 0; axis < axes.length; axis++) {
      long origin = first[axes[axis]] + within.origin(axis);
      int stride = within.stride(axis);
      long[] keys =
          Values.keys(
              inRows
                  ? tile.slice(last, 0, 1).coordinates(axes[axis], DType.INT64, null)
                  : cells.column(axes[axis], Scratch.NONE));
      for (int i = 0; i < starts.length; i++) {
        starts[i] += (int) (keys[i] - origin) * stride;
      }
    }
    for (int i = 0, next; i < starts.length; i = next) {
      next = i + 1;
      while (next < starts.length && starts[next] == starts[next - 1] + run) {
        next++;
      }
      element.copy(from, i * run, to, starts[i], (next - i) * run);
    }
  }

  private void cut(Object buffer, Hyperslab region, boolean all, Storage target) {
    Element element = values.element();
    int rank = axes.length;
    long[] origin = region.origin();
    long[] extents = IntStream.range(0, rank).mapToLong(region::length).toArray();
    Hyperslab whole = Hyperslab.whole(extents);
    int cells = (int) Hyperslab.whole(chunks).cells();
    Object blank = all || element.equals(Element.STRING) ? null : values.blank(cells);
    Object chunk = cells == region.cells() ? buffer : element.allocate(cells);
    for (Hyperslab part : Slabs.cover(extents, new long[rank], chunks)) {
      long[] position = part.origin();
      int run = rank == 0 ? 1 : (int) chunks[rank - 1];
      for (int at = 0;
          cells < region.cells() && at < cells;
          at += run, part.advance(position, rank - 1)) {
        element.copy(buffer, (int) whole.offset(position), chunk, at, run);
      }
      if (!Objects.deepEquals(chunk, blank)) {
        long[] index = new long[rank];
        Arrays.setAll(index, axis -> (origin[axis] + part.start(axis)) / chunks[axis]);
        target.replace(format.key(name, index), format.chunk(element, chunk));
      }
    }
  }
}
