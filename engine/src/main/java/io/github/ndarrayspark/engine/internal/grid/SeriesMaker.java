package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.tile.RowSorter;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Puts the cells of a region into the {@link Partitions} of a {@link Sweep}. */
final class SeriesMaker {
  private final Sweep sweep;
  private final int width;
  private final Canvas canvas;
  private final Function<Batch, List<Column>> partition;
  private final Function<Batch, List<Column>> order;
  private final Scratch scratch = new Scratch();

  SeriesMaker(Sweep sweep) {
    this.sweep = sweep;
    this.width = sweep.input().types().size();
    this.canvas = new Canvas(sweep.input().types());
    this.partition = Formula.open(sweep.partition());
    this.order = Formula.open(sweep.order().stream().map(Sweep.Order::value).toList());
  }

  /** Sorts the keys of the one whole axis, and walks them from every point of the others. */
  Supplier<Partitions> dense(Region region, Grid.Reader source) {
    int axis = sweep.wholeAxes().get(0);
    long[][] line = new long[region.rank()][1];
    line[axis] = region.list(axis);
    Sorted walk = sort(Batch.whole(Layout.product(line), List.of()));
    long[] keys = Arrays.stream(walk.rows).mapToLong(row -> line[axis][row]).toArray();
    Addresses lattice = new Addresses(region, axis);
    canvas.paint(lattice, source.read(region));
    Batches slabs = Batches.of(lattice.slabs(Batch.CELLS, keys), canvas::cellsAt);
    return () -> {
      Batch slab = slabs.next();
      return slab == null ? null : series(slab, keys.length, walk.starts);
    };
  }

  /** Sorts the cells themselves. */
  Supplier<Partitions> sorted(Region region, Grid.Reader source) {
    Pile pile = Pile.of(region.rank(), sweep.input().types(), source.read(region));
    if (pile.slots() == 0) {
      return () -> null;
    }
    Sorted all = sort(pile.whole());
    int[] next = {0};
    return () -> {
      int from = next[0];
      int to = from;
      while (to + 1 < all.starts.length && all.starts[to] - all.starts[from] < Batch.CELLS) {
        to++;
      }
      if (to == from) {
        return null;
      }
      next[0] = to;
      Batch cells = pile.cellsAt(Arrays.copyOfRange(all.rows, all.starts[from], all.starts[to]));
      return new Partitions(
          Batch.whole(cells.layout(), cells.columns().subList(0, width)),
          Arrays.stream(all.starts, from, to + 1).map(start -> start - all.starts[from]).toArray());
    };
  }

  /** The series of a slab of walks, less the points that hold no cell. */
  private Partitions series(Batch slab, int length, int[] startsInWalk) {
    int parts = startsInWalk.length - 1;
    int[] starts = new int[slab.length() / length * parts + 1];
    Arrays.setAll(starts, i -> i / parts * length + startsInWalk[i % parts]);
    List<Column> columns = slab.columns().subList(0, width);
    if (slab.isWhole()) {
      return new Partitions(Batch.whole(slab.layout(), columns), starts);
    }
    Rows rows = slab.rows();
    for (int i = 0, k = 0; i < starts.length; i++) {
      while (k < rows.count() && rows.at(k) < starts[i]) {
        k++;
      }
      starts[i] = k;
    }
    scratch.reclaim();
    return new Partitions(
        Batch.whole(
            slab.layout().take(rows),
            columns.stream().map(column -> Column.of(column.flat(rows, scratch))).toList()),
        starts);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Sorted(int[] rows, int[] starts) {}

  private Sorted sort(Batch cells) {
    Rows all = cells.rows();
    List<long[]> keys = new ArrayList<>();
    for (int axis = 0; axis < cells.layout().rank(); axis++) {
      if (!sweep.wholeAxes().contains(axis)) {
        keys.add(cells.layout().keysOf(axis, all));
      }
    }
    partition
        .apply(cells)
        .forEach(key -> keys.add(RowSorter.sortKeys(key.flat(all, Scratch.NONE))));
    int leading = keys.size();
    List<Column> values = order.apply(cells);
    for (int i = 0; i < values.size(); i++) {
      Vector vector = values.get(i).flat(all, Scratch.NONE);
      keys.add(directed(RowSorter.sortKeys(vector), vector, sweep.order().get(i)));
    }
    RowSorter sorter = new RowSorter(keys.toArray(long[][]::new));
    int[] rows = all.toArray();
    sorter.sort(rows);
    return new Sorted(
        rows,
        IntStream.rangeClosed(0, rows.length)
            .filter(
                i ->
                    i == 0
                        || i == rows.length
                        || sorter.compare(rows[i - 1], rows[i], leading) != 0)
            .toArray());
  }

  /** Turns keys that ascend with the values into keys that ascend along the series. */
  static long[] directed(long[] keys, Vector values, Sweep.Order order) {
    if (!order.descending() && values.validity() == null) {
      return keys;
    }
    long nulls = order.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE;
    long[] directed = new long[values.length()];
    Arrays.setAll(
        directed, i -> values.isNull(i) ? nulls : order.descending() ? ~keys[i] : keys[i]);
    return directed;
  }
}
