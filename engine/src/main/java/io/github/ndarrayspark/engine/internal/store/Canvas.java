package io.github.ndarrayspark.engine.internal.store;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds the cells of a region with a slot for every point. Its arrays serve region after region.
 */
public final class Canvas implements Store {
  private final List<DType> types;

  /** Numbers by slot; for other types, each slot's place among the values that were collected. */
  private final Object[] arrays;

  private final Spreader targets = new Spreader();
  private final Spreader sources = new Spreader();
  private final Scratch scratch = new Scratch();
  private int capacity = -1;
  private Addresses lattice;
  private long[][] validity;
  private VectorBuilder[] collected;
  private List<Vector> columns;

  /** Null if every slot holds a cell. */
  private long[] present;

  public Canvas(List<DType> types) {
    this.types = types;
    this.arrays = new Object[types.size()];
  }

  /** The memory that a region takes. */
  public static double bytes(List<DType> types, Region region) {
    return region.volume() * (Pile.width(types) + (types.size() + 1) / 8.0);
  }

  /** Replaces what it holds by cells that lie within the lattice, no two at one point. */
  public void paint(Addresses within, Batches cells) {
    clear(within);
    List<Layout> wholes = new ArrayList<>();
    int[] count = {0};
    cells.forEach(
        batch -> {
          scratch.reclaim();
          count[0] += batch.rows().count();
          if (paintRuns(batch)) {
            wholes.add(batch.layout());
          } else {
            paintCells(batch);
          }
        });
    if (count[0] == lattice.slots()) {
      present = null;
    } else {
      wholes.forEach(layout -> mark(slotsOf(layout, Rows.all(layout.length())), layout.length()));
    }
    columns = IntStream.range(0, types.size()).mapToObj(this::column).toList();
  }

  public Addresses lattice() {
    return lattice;
  }

  /** A bit for each slot that holds a cell, or null if all do. */
  public long[] present() {
    return present;
  }

  /** The given slots of some cells, with -1 in place of the empty ones. */
  public int[] occupied(int[] slots, Rows rows, int length, Scratch lender) {
    if (present == null) {
      return slots;
    }
    int[] found = lender.ints(length);
    for (int k = 0; k < rows.count(); k++) {
      int slot = slots[rows.at(k)];
      found[rows.at(k)] = slot >= 0 && Bits.get(present, slot) ? slot : -1;
    }
    return found;
  }

  @Override
  public int slots() {
    return lattice.slots();
  }

  @Override
  public List<Vector> columns() {
    return columns;
  }

  @Override
  public Batches cells() {
    return Batches.of(lattice.slabs(), this::cellsAt);
  }

  /** The cells at the points of a layout, as {@link #cells} gives them. */
  public Batch cellsAt(Layout layout) {
    scratch.reclaim();
    int[] slots = targets.spread(layout, lattice.offsets(layout));
    Batch batch = batch(layout, slots);
    return present == null
        ? batch
        : batch.with(
            batch
                .rows()
                .where(occupied(slots, batch.rows(), layout.length(), scratch), true, scratch));
  }

  /** The values at the points of a layout, which are NULL where there is no cell. */
  public List<Vector> valuesAt(Layout layout, Scratch lender) {
    return valuesIn(targets.spread(layout, lattice.offsets(layout)), layout.length(), lender);
  }

  /** As {@link #valuesAt}, in the first so many of some slots. */
  public List<Vector> valuesIn(int[] slots, int count, Scratch lender) {
    Rows all = Rows.all(count);
    return at(occupied(slots, all, count, lender), present != null).stream()
        .map(column -> column.flat(all, lender))
        .toList();
  }

  private void clear(Addresses within) {
    lattice = within;
    columns = null;
    int slots = within.slots();
    present = Bits.none(slots);
    validity = new long[types.size()][];
    collected = new VectorBuilder[types.size()];
    if (slots > capacity) {
      Arrays.fill(arrays, null);
      capacity = slots;
    }
    for (int column = 0; column < arrays.length; column++) {
      if (arrays[column] == null) {
        arrays[column] = Column.lend(types.get(column), capacity, Scratch.NONE);
      }
      if (!isNumber(types.get(column))) {
        arrays[column] = new int[slots];
        collected[column] = new VectorBuilder(types.get(column));
        collected[column].addNull();
      }
    }
  }

  /** Copies a whole tile of numbers a run of neighbouring slots at a time, if it is one. */
  private boolean paintRuns(Batch batch) {
    Layout layout = batch.layout();
    int axis = lattice.fastest();
    if (!layout.isProduct()
        || !batch.isWhole()
        || axis < 0
        || batch.columns().stream().anyMatch(Column::mayBeNull)
        || !types.stream().allMatch(Canvas::isNumber)) {
      return false;
    }
    long[] keys = layout.keys(axis);
    if (!IntStream.range(0, keys.length).allMatch(i -> keys[i] - i == keys[0])) {
      return false;
    }
    Layout starts = layout.keeping(other -> other != axis);
    int[] to = targets.spread(starts, lattice.offsets(starts));
    int[] from = sources.spread(starts, starts.strides(layout, other -> true));
    for (int column = 0; column < arrays.length; column++) {
      Object values = Column.numbers(batch.columns().get(column).flat(batch.rows(), scratch));
      Copies.runs(
          values, from, layout.stride(axis), arrays[column], to, starts.length(), keys.length);
    }
    return true;
  }

  private void paintCells(Batch batch) {
    int count = batch.rows().count();
    int[] slots = slotsOf(batch.layout(), batch.rows());
    mark(slots, count);
    for (int column = 0; column < arrays.length; column++) {
      Vector values = batch.columns().get(column).flat(batch.rows(), scratch);
      if (collected[column] != null) {
        int[] places = (int[]) arrays[column];
        for (int k = 0, first = collected[column].length(); k < count; k++) {
          places[slots[k]] = first + k;
        }
        collected[column].addRange(values, 0, count);
        continue;
      }
      Copies.scatter(Column.numbers(values), arrays[column], slots, count);
      for (int k = 0; values.validity() != null && k < count; k++) {
        if (values.isNull(k)) {
          validity[column] = validity[column] == null ? Bits.all(slots()) : validity[column];
          Bits.clear(validity[column], slots[k]);
        }
      }
    }
  }

  private int[] slotsOf(Layout layout, Rows rows) {
    int[] slots = targets.spread(layout, lattice.offsets(layout));
    Vector all =
        new IntVector(
            DType.INT32, slots, rows.positions() == null ? rows.count() : layout.length(), null);
    return ((IntVector) Column.of(all).flat(rows, scratch)).values();
  }

  private void mark(int[] slots, int count) {
    for (int k = 0; k < count; k++) {
      Bits.set(present, slots[k]);
    }
  }

  private Vector column(int column) {
    return collected[column] == null
        ? Column.vector(types.get(column), arrays[column], slots(), validity[column])
        : collected[column].build().take((int[]) arrays[column]);
  }

  private static boolean isNumber(DType type) {
    return Values.hasKeys(type) && !type.equals(DType.BOOL);
  }
}
