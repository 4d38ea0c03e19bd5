package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.reduce.Measure;
import io.github.ndarrayspark.engine.internal.reduce.Summaries;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Aggregates. A cell's group is given by the keys that some maps make of its own, which become the
 * axes of the result, and by the values of any further keys. The columns are those further keys,
 * and then the state of each measure.
 *
 * <p>A complete reduction gives each group once. A partial one is read by regions of its input,
 * whose domain it keeps, and gives a group as often as suits it, for Spark or a {@link #gathered}
 * reduction to merge; nothing else but {@link Mapped#columns} can stand on it.
 */
public final class Reduce implements Grid {

  final Grid input;
  final List<AxisMap> maps;
  final List<Formula> keys;
  final List<Measure> measures;

  /** What each measure makes of a point without a cell; null if those do not count. */
  final List<Declared> absent;

  private final boolean isPartial;

  /** A partial reduction gives up its hashed groups when they take so much memory. */
  private final double partialBytes;

  private final Region groups;

  public Reduce(
      Grid input,
      List<AxisMap> maps,
      List<Formula> keys,
      List<Measure> measures,
      List<Declared> absent,
      boolean isPartial,
      Limits limits) {
    this.partialBytes = (double) limits.memory() / 4;
    this.input = input;
    this.maps = maps;
    this.keys = keys;
    this.measures = measures;
    this.absent = absent;
    this.isPartial = isPartial;
    this.groups = AxisMap.image(maps, input.domain());
  }

  /** The complete reduction that merges what this partial one gives in so many rows. */
  public Reduce gathered(double rows, Limits limits) {
    List<Measure> merges = new ArrayList<>();
    int column = 0;
    for (Measure measure : measures) {
      merges.add(((Declared) measure).merging(column));
      column += measure.stateTypes().size();
    }
    return new Reduce(
        new Gathered(this, groups, rows),
        AxisMap.identities(maps.size()),
        List.of(),
        merges,
        null,
        false,
        limits);
  }

  @Override
  public Region domain() {
    return isPartial ? input.domain() : groups;
  }

  @Override
  public List<DType> types() {
    return Stream.concat(
            keys.stream().map(Formula::type),
            measures.stream().flatMap(measure -> measure.stateTypes().stream()))
        .map(Schemas::toType)
        .toList();
  }

  @Override
  public boolean isUnique() {
    return keys.isEmpty() && !isPartial;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(input, source(region)));
  }

  @Override
  public double cells(Region region) {
    double cells = absent == null ? inputCells(region) : Double.MAX_VALUE;
    return keys.isEmpty() ? Math.min(Math.max(1, cells), target(region).volume()) : cells;
  }

  /** One row comes even of no cells, if there is no key. */
  @Override
  public double work(Region region) {
    return Math.max(isGlobal() ? 1 : 0, Grid.super.work(region));
  }

  @Override
  public double state(Region region) {
    double cells = inputCells(region);
    if (isDense(target(region), cells)) {
      return bytes(target(region).volume(), cells, false);
    }
    return Math.min(isPartial ? partialBytes : Double.MAX_VALUE, bytes(cells(region), cells, true));
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    if (isPartial) {
      return input.borders(axis, first, last);
    }
    AxisMap map = maps.get(axis);
    if (map.isShift()) {
      return input.borders(map.axis(), map.source(first), map.source(last)).map(map::apply);
    }
    KeySet from = map.preimage(KeySet.between(first, last));
    LongStream inherited =
        from.intervals() == 1 && from.first(0) < from.last(0)
            ? input
                .borders(map.axis(), from.first(0), from.last(0))
                .flatMap(key -> LongStream.of(map.apply(key), map.apply(key - 1)))
            : LongStream.empty();
    return LongStream.concat(
        inherited.filter(key -> key > first && key <= last),
        LongStream.of(Cut.middle(first, last)));
  }

  @Override
  public String describe() {
    return isPartial ? "PartialReduce" : "Reduce";
  }

  @Override
  public Reader open(Task task) {
    Groups held = new Groups(this);
    Reader source =
        input instanceof Scan scan
                && keys.isEmpty()
                && measures.stream().allMatch(Summaries::mayAnswer)
            ? scan.open(task, (tile, cells) -> held.settle(scan, tile, cells))
            : input.open(task);
    return new Pieces(this, task, region -> read(region, source, held));
  }

  boolean isGlobal() {
    return maps.isEmpty() && keys.isEmpty();
  }

  private Batches read(Region region, Reader source, Groups held) {
    Region target = target(region);
    double cells = inputCells(region);
    boolean isDense = isDense(target, cells);
    held.start(isDense ? new Addresses(target) : null, (int) Math.ceil(cells / cells(region)));
    if (absent != null) {
      held.countPoints(source(region));
    }
    Batches rest = source.readAny(source(region));
    double mostGroups = isPartial && !isDense ? partialBytes / bytes(1, 1, true) : Double.MAX_VALUE;
    boolean[] ended = {false};
    return Batches.chain(
        () -> {
          if (ended[0]) {
            return null;
          }
          while (!ended[0] && held.size() < mostGroups) {
            Batch batch = rest.next();
            ended[0] = batch == null;
            if (batch != null) {
              held.add(batch);
            }
          }
          return held;
        },
        Groups::drain);
  }

  private Region source(Region region) {
    return isPartial ? region : AxisMap.preimage(maps, region, input.domain());
  }

  private Region target(Region region) {
    return isPartial ? AxisMap.image(maps, region) : region;
  }

  private double inputCells(Region region) {
    Region source = source(region);
    return source.isEmpty() ? 0 : input.cells(source);
  }

  private boolean isDense(Region target, double cells) {
    return absent != null || (keys.isEmpty() && Addresses.suits(target, cells / 4));
  }

  private double bytes(double count, double cells, boolean isHashed) {
    double bytes =
        isHashed
            ? Pile.bytes(types().subList(0, keys.size()), maps.size() + keys.size(), count)
            : count;
    for (Measure measure : measures) {
      bytes += (isHashed ? 2 : 1) * measure.bytes(count, cells);
    }
    return bytes;
  }
}
