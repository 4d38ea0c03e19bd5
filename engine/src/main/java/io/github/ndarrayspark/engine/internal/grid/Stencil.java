package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Passes;
import io.github.ndarrayspark.engine.internal.resample.Taps;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Gives each cell a blend of the input's cells at its taps: neighbourhoods, and other grids. A
 * piece holds its part of the input with the halo that the taps reach.
 *
 * @param taps for each axis, or null where a cell draws on its own key alone
 * @param keepsCells whether the result has a cell only where the input has, and else everywhere
 */
public record Stencil(Grid input, Region domain, List<Taps> taps, Blend blend, boolean keepsCells)
    implements Grid {
  /** The bytes that the passes take for each value of a block. */
  private static final int WORKING_BYTES = 64;

  @Override
  public List<DType> types() {
    return input.types().stream().map(blend::type).toList();
  }

  @Override
  public boolean isUnique() {
    return true;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(input, held(region)));
  }

  @Override
  public double cells(Region region) {
    return keepsCells ? input.cells(region) : region.points();
  }

  @Override
  public double work(Region region) {
    if (keepsCells && input.cells(region) == 0) {
      return 0;
    }
    return Grid.super.work(region) + region.points() * input.types().size();
  }

  @Override
  public double state(Region region) {
    Region held = held(region);
    double block = 1;
    for (int axis = 0; axis < taps.size(); axis++) {
      block *= taps.get(axis) == null ? 1 : Math.max(held.span(axis), region.span(axis));
    }
    return Canvas.bytes(input.types(), held)
        + block * WORKING_BYTES * input.types().size()
        + region.volume() / 4;
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return keepsCells || taps.get(axis) == null
        ? input.borders(axis, first, last)
        : LongStream.of(Cut.middle(first, last));
  }

  @Override
  public String describe() {
    return keepsCells ? "Neighbours" : "Regrid";
  }

  @Override
  public Reader open(Task task) {
    Reader source = input.open(task);
    Canvas canvas = new Canvas(input.types());
    Scratch scratch = new Scratch();
    return new Pieces(this, task, region -> read(region, source, canvas, scratch));
  }

  private Batches read(Region region, Reader source, Canvas canvas, Scratch scratch) {
    Region held = held(region);
    if (held.isEmpty()) {
      return Batches.of(new Addresses(region).slabs(), this::outside);
    }
    canvas.paint(new Addresses(held), source.read(held));
    int rank = region.rank();
    long[][] inputs = new long[rank][];
    long[][] outputs = new long[rank][];
    Taps.Local[] local = new Taps.Local[rank];
    Region others = region;
    double block = 1;
    for (int axis = 0; axis < rank; axis++) {
      if (taps.get(axis) != null) {
        inputs[axis] = held.list(axis);
        outputs[axis] = region.list(axis);
        local[axis] = taps.get(axis).local(outputs[axis], inputs[axis]);
        others = others.with(axis, KeySet.of(0));
        block *= Math.max(inputs[axis].length, outputs[axis].length);
      }
    }
    return Batches.of(
        new Addresses(others).slabs((int) Math.max(1, Batch.CELLS / block), null),
        slab -> {
          scratch.reclaim();
          Layout from = with(slab, inputs);
          Layout to = with(slab, outputs);
          Passes passes =
              new Passes(IntStream.range(0, rank).map(from::size).toArray(), local, scratch);
          List<Column> columns =
              canvas.valuesAt(from, scratch).stream()
                  .map(values -> blend.apply(values, passes, to.length(), scratch))
                  .toList();
          return new Batch(
              to,
              columns,
              keepsCells && canvas.present() != null
                  ? canvas.cellsAt(to).rows()
                  : Rows.all(to.length()));
        });
  }

  private Batch outside(Layout layout) {
    int[] none = new int[layout.length()];
    Arrays.fill(none, -1);
    return Batch.whole(
        layout,
        types().stream().map(type -> new Column(Vectors.nulls(type, 0), none, true)).toList());
  }

  private static Layout with(Layout slab, long[][] replaced) {
    long[][] keys = new long[replaced.length][];
    Arrays.setAll(keys, axis -> replaced[axis] == null ? slab.keys(axis) : replaced[axis]);
    return Layout.product(keys);
  }

  private Region held(Region region) {
    Region held = region;
    for (int axis = 0; axis < taps.size(); axis++) {
      if (taps.get(axis) != null) {
        KeySet sources = taps.get(axis).sources(region.keys(axis));
        held =
            held.with(
                axis, keepsCells ? KeySet.union(List.of(sources, region.keys(axis))) : sources);
      }
    }
    return held;
  }
}
