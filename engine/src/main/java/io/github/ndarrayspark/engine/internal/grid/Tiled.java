package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A grid on its way into an array. Each batch is one box of the array's points, and boxes end where
 * its tiles do unless memory forbids. Regions are still the input's.
 *
 * @param maps for each dimension of the array, its coordinates from the input's keys; all ascend
 * @param columns for each attribute, the input's column
 */
public record Tiled(
    Grid input, List<AxisMap> maps, List<Integer> columns, DenseSource.Borders tiles)
    implements Grid {
  /** Encoding a value takes about as long as decoding so many. */
  private static final double ENCODING = 4;

  /** Each batch as a group of one block. */
  public static Iterator<List<Block>> blocks(Batches boxes) {
    return Stream.generate(boxes::next)
        .takeWhile(Objects::nonNull)
        .map(box -> List.of(block(box)))
        .iterator();
  }

  @Override
  public Region domain() {
    return input.domain();
  }

  @Override
  public List<DType> types() {
    return columns.stream().map(input.types()::get).toList();
  }

  @Override
  public boolean isUnique() {
    return true;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(input, region));
  }

  /** Cutting through a tile is charged as writing it twice, so that tiles stay whole. */
  @Override
  public double work(Region region) {
    Region box = AxisMap.image(maps, region);
    double written = input.cells(region) * ENCODING * columns.size();
    for (int axis = 0; axis < box.rank(); axis++) {
      written *=
          (double) (tileOf(axis, box.last(axis)) - tileOf(axis, box.first(axis)) + 1)
              * (double) tiles.extent()[axis]
              / box.span(axis);
    }
    return input.work(region) + written;
  }

  @Override
  public double state(Region region) {
    return Canvas.bytes(types(), AxisMap.image(maps, region));
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    int target =
        IntStream.range(0, maps.size())
            .filter(i -> maps.get(i).axis() == axis)
            .findFirst()
            .orElseThrow();
    AxisMap map = maps.get(target);
    long low = tileOf(target, map.apply(first));
    long high = tileOf(target, map.apply(last));
    if (low == high) {
      return input.borders(axis, first, last);
    }
    long border = tiles.first()[target] + Cut.middle(low, high) * tiles.extent()[target];
    return LongStream.of(map.preimage(KeySet.of(border)).first(0))
        .filter(key -> key > first && key <= last);
  }

  @Override
  public String describe() {
    return "Store";
  }

  @Override
  public Reader open(Task task) {
    Reader source = input.open(task);
    Canvas canvas = new Canvas(types());
    return new Pieces(
        this,
        task,
        region -> {
          Region box = AxisMap.image(maps, region);
          canvas.paint(new Addresses(box), source.read(region).map(this::moved));
          long[][] keys = new long[box.rank()][];
          Arrays.setAll(
              keys, axis -> LongStream.rangeClosed(box.first(axis), box.last(axis)).toArray());
          int[] present =
              canvas.present() == null ? null : Bits.positions(canvas.present(), canvas.slots());
          Rows rows = new Rows(present, present == null ? canvas.slots() : present.length);
          return Batches.only(
              new Batch(
                  Layout.product(keys), canvas.columns().stream().map(Column::of).toList(), rows));
        });
  }

  private Batch moved(Batch batch) {
    return new Batch(
        batch.layout().mapped(maps),
        columns.stream().map(batch.columns()::get).toList(),
        batch.rows());
  }

  private long tileOf(int axis, long coordinate) {
    return Math.floorDiv(coordinate - tiles.first()[axis], tiles.extent()[axis]);
  }

  private static Block block(Batch batch) {
    Layout layout = batch.layout();
    long[] present = batch.isWhole() ? null : Bits.none(batch.length());
    for (int k = 0; present != null && k < batch.rows().count(); k++) {
      Bits.set(present, batch.rows().at(k));
    }
    return new Block(
        Box.of(
            IntStream.range(0, layout.rank()).mapToLong(axis -> layout.keys(axis)[0]).toArray(),
            IntStream.range(0, layout.rank()).map(layout::size).toArray()),
        batch.columns().stream().map(Column::values).toList(),
        present);
  }
}
