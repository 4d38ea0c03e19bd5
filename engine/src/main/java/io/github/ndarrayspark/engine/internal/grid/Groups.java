package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.reduce.Accumulator;
import io.github.ndarrayspark.engine.internal.reduce.BufferAccumulator;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.reduce.Measure;
import io.github.ndarrayspark.engine.internal.reduce.Stacks;
import io.github.ndarrayspark.engine.internal.reduce.Summaries;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/** The groups that a {@link Reduce} holds: by address where it has a lattice, and else by hash. */
final class Groups {
  private final Reduce reduce;
  private final List<Accumulator> accumulators;
  private final Function<Batch, List<Column>> keys;
  private final Spreader slots = new Spreader();
  private final Spreader distinct = new Spreader();
  private final Spreader[] keySpreaders;
  private final Scratch scratch = new Scratch();
  private final Absentees absentees;
  private int valuesPerGroup;
  private Addresses lattice;

  /** For each slot of the lattice: 0 if it has a cell, and else -1. */
  private byte[] seen;

  /** Those of the batch that was addressed last, or null. */
  private Stacks stacks;

  private Tuples tuples;
  private Pile.Builder firsts;

  Groups(Reduce reduce) {
    this.reduce = reduce;
    this.accumulators = reduce.measures.stream().map(Measure::open).toList();
    this.absentees = reduce.absent == null ? null : new Absentees(reduce.maps, reduce.absent);
    this.keys = Formula.open(reduce.keys);
    this.keySpreaders = new Spreader[reduce.maps.size()];
  }

  /** Forgets all groups. The next are hashed if the lattice is null. */
  void start(Addresses addresses, int expectedValues) {
    lattice = addresses;
    valuesPerGroup = expectedValues;
    tuples = null;
    accumulators.forEach(accumulator -> accumulator.reset(lattice == null ? 0 : valuesPerGroup));
    if (lattice != null) {
      seen = new byte[lattice.slots()];
      Arrays.fill(seen, (byte) (reduce.isGlobal() ? 0 : -1));
      accumulators.forEach(accumulator -> accumulator.grow(seen.length));
    }
  }

  /** Has the points of a region of the input count, whether or not cells come for them. */
  void countPoints(Region region) {
    absentees.start(lattice, region);
  }

  /** How many are hashed. */
  int size() {
    return tuples == null ? 0 : tuples.size();
  }

  void add(Batch batch) {
    stacks = null;
    int[] groups = lattice == null ? hash(batch) : address(batch);
    if (absentees != null) {
      absentees.subtract(groups, batch.rows());
    }
    for (Accumulator accumulator : accumulators) {
      if (stacks == null) {
        accumulator.add(batch, groups);
      } else {
        accumulator.add(batch, groups, stacks);
      }
    }
  }

  /** Adds a whole tile, if it lies in one group and {@link Summaries} can tell enough of it. */
  boolean settle(Scan scan, Tile tile, TileCells cells) {
    if (lattice == null) {
      return false;
    }
    long[][] corner = new long[scan.domain().rank()][1];
    for (AxisMap map : reduce.maps) {
      ColumnRange range = tile.range(scan.dimension(map.axis()));
      long group = map.apply(range.min());
      if (range.min() < range.max()
          && (map.isShift()
              || !LongStream.rangeClosed(range.min(), range.max())
                  .allMatch(key -> map.apply(key) == group))) {
        return false;
      }
      corner[map.axis()][0] = range.min();
    }
    List<List<Object>> buffers = new ArrayList<>();
    for (Measure measure : reduce.measures) {
      Declared declared = (Declared) measure;
      int column = declared.sources().isEmpty() ? 0 : scan.stored(declared.sources().get(0));
      List<Object> buffer = column < 0 ? null : Summaries.of(declared, tile, cells, column);
      if (buffer == null) {
        return false;
      }
      buffers.add(buffer);
    }
    int group = address(Batch.whole(Layout.listed(corner, 1), List.of()))[0];
    for (int i = 0; i < buffers.size(); i++) {
      ((BufferAccumulator) accumulators.get(i)).merge(group, buffers.get(i));
    }
    return true;
  }

  /** Gives the groups, and then forgets those that were hashed. */
  Batches drain() {
    if (lattice == null && tuples == null) {
      return Batches.NONE;
    }
    if (absentees != null) {
      absentees.addTo(accumulators, seen);
    }
    int count = lattice == null ? tuples.size() : seen.length;
    List<Vector> state = accumulators.stream().flatMap(each -> each.state(count).stream()).toList();
    if (lattice != null) {
      return Batches.of(lattice.slabs(), layout -> slab(layout, state));
    }
    int width = reduce.keys.size();
    return firsts
        .build()
        .cells()
        .map(
            batch ->
                Batch.whole(batch.layout(), batch.columns().subList(0, width))
                    .plus(coded(state, ((IntVector) batch.columns().get(width).values()).values())))
        .then(
            () -> {
              start(null, valuesPerGroup);
              return Batches.NONE;
            });
  }

  private Batch slab(Layout layout, List<Vector> state) {
    scratch.reclaim();
    int[] groups = slots.spread(layout, lattice.offsets(layout));
    int[] found = scratch.ints(layout.length());
    for (int i = 0; i < layout.length(); i++) {
      found[i] = seen[groups[i]];
    }
    return new Batch(
        layout, coded(state, groups), Rows.all(layout.length()).where(found, true, scratch));
  }

  private static List<Column> coded(List<Vector> state, int[] groups) {
    return state.stream().map(values -> Column.coded(values, groups)).toList();
  }

  private int[] address(Batch batch) {
    Layout layout = batch.layout();
    int[][] offsets = lattice.offsets(layout, reduce.maps);
    int[] groups = slots.spread(layout, offsets);
    int[] reached = groups;
    Rows rows = batch.rows();
    if (layout.isProduct() && batch.isWhole()) {
      stacks = Stacks.of(layout, offsets);
      // Each distinct offset of each axis once reaches every group that the tile does.
      int[][] fewer = new int[offsets.length][];
      long[][] sizes = new long[offsets.length][];
      for (int axis = 0; axis < fewer.length; axis++) {
        fewer[axis] = offsets[axis] == null ? new int[1] : withoutRuns(offsets[axis]);
        sizes[axis] = new long[fewer[axis].length];
      }
      Layout few = Layout.product(sizes);
      reached = distinct.spread(few, fewer);
      rows = Rows.all(few.length());
    }
    for (int k = 0; k < rows.count(); k++) {
      seen[reached[rows.at(k)]] = 0;
    }
    return groups;
  }

  private static int[] withoutRuns(int[] offsets) {
    int[] kept = offsets.clone();
    int size = 1;
    for (int i = 1; i < offsets.length; i++) {
      kept[size] = offsets[i];
      size += offsets[i] == offsets[i - 1] ? 0 : 1;
    }
    return Arrays.copyOf(kept, size);
  }

  private int[] hash(Batch batch) {
    int rank = reduce.maps.size();
    if (tuples == null) {
      tuples = new Tuples(rank + reduce.keys.size());
      firsts = new Pile.Builder(rank, reduce.types().subList(0, reduce.keys.size()));
    }
    List<Column> further = keys.apply(batch);
    List<Column> all = new ArrayList<>(Tuples.keysOf(batch, reduce.maps, keySpreaders));
    all.addAll(further);
    int before = tuples.size();
    int[] groups = tuples.add(all, batch.rows(), batch.length());
    int[] fresh = new int[tuples.size() - before];
    for (int k = 0, found = 0; found < fresh.length; k++) {
      if (groups[batch.rows().at(k)] == before + found) {
        fresh[found++] = batch.rows().at(k);
      }
    }
    if (fresh.length > 0) {
      Rows rows = new Rows(fresh, fresh.length);
      long[][] axes = new long[rank][];
      Arrays.setAll(axes, axis -> Values.keys(all.get(axis).flat(rows, Scratch.NONE)));
      firsts.add(
          Batch.whole(
              Layout.listed(axes, fresh.length),
              further.stream().map(column -> Column.of(column.flat(rows, Scratch.NONE))).toList()));
      accumulators.forEach(accumulator -> accumulator.grow(tuples.size()));
    }
    return groups;
  }
}
