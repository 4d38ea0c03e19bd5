package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A join. Each cell of the left grid, whose axes the result keeps, meets the cells of the right one
 * that lie where some maps send its keys, and that agree with it on any further keys. A right grid
 * with fewer axes so repeats along the others. The columns are the left's and then the right's.
 */
public final class Align implements Grid {
  /** Which cells come out. */
  public enum Kind {
    INNER,
    LEFT,
    /** Needs the same keys on both sides. */
    FULL,
    SEMI,
    ANTI;

    public boolean dropsUnmatched() {
      return this == INNER || this == SEMI;
    }

    public boolean showsRight() {
      return this != SEMI && this != ANTI;
    }
  }

  /**
   * Values that must be equal.
   *
   * @param right a column of the right grid
   * @param along gives the same values as the left formula, so that the right's can prune; or null
   */
  public record Key(Formula left, int right, boolean matchesNull, Source.OfAxis along)
      implements Serializable {}

  final Grid left;
  final Grid right;
  final Kind kind;
  final List<AxisMap> maps;
  final List<Key> keys;

  /** Over the columns of both sides. */
  final List<Formula> conditions;

  private final Region domain;

  /** Where left cells can matter. */
  private Region reach;

  private boolean repeatsCells;

  public Align(
      Grid left,
      Grid right,
      Kind kind,
      List<AxisMap> maps,
      List<Key> keys,
      List<Formula> conditions) {
    this.left = left;
    this.right = right;
    this.kind = kind;
    this.maps = maps;
    this.keys = keys;
    this.conditions = conditions;
    this.reach =
        kind.dropsUnmatched()
            ? AxisMap.preimage(maps, right.domain(), left.domain())
            : left.domain();
    this.repeatsCells = kind.showsRight() && !right.isUnique();
    if (kind == Kind.FULL) {
      this.domain =
          new Region(
              IntStream.range(0, maps.size())
                  .mapToObj(
                      axis ->
                          KeySet.union(
                              List.of(left.domain().keys(axis), right.domain().keys(axis))))
                  .toList());
    } else {
      this.domain = reach.isEmpty() ? left.domain() : reach;
    }
  }

  /** Learns from a small table on the right, once it is filled, what need not be read. */
  public void prune() {
    if (SmallTable.isUnder(right)) {
      prune(Pile.of(0, right.types(), right.open(null).read(right.domain())).whole());
    }
  }

  private void prune(Batch table) {
    Tuples all = new Tuples(keys.size());
    all.add(
        keys.stream().map(key -> table.columns().get(key.right)).toList(),
        table.rows(),
        table.length());
    repeatsCells &= all.size() < table.length();
    for (Key key : kind.dropsUnmatched() ? keys : List.<Key>of()) {
      Column wanted = table.columns().get(key.right);
      if (key.along instanceof Source.Table labels) {
        Tuples values = new Tuples(1);
        values.add(List.of(wanted), table.rows(), table.length());
        int count = labels.values().length();
        int[] found = values.find(List.of(Column.of(labels.values())), Rows.all(count), count);
        BitSet positions = new BitSet();
        IntStream.range(0, count).filter(i -> found[i] >= 0).forEach(positions::set);
        reach = reach.and(labels.axis(), Region.keysAt(positions, labels.first()));
      } else if (key.along != null) {
        reach =
            reach.and(
                key.along.axis(),
                KeySet.of(Arrays.copyOf(Values.keys(wanted.values()), table.length())));
      }
    }
  }

  @Override
  public Region domain() {
    return domain;
  }

  @Override
  public List<DType> types() {
    return kind.showsRight()
        ? Stream.concat(left.types().stream(), right.types().stream()).toList()
        : left.types();
  }

  @Override
  public boolean isUnique() {
    return left.isUnique()
        && !repeatsCells
        && (kind != Kind.FULL || (keys.isEmpty() && conditions.isEmpty()));
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(left, region.and(reach)), new Input(right, partners(region)));
  }

  @Override
  public double cells(Region region) {
    return Math.max(
        Grid.super.cells(region), kind == Kind.FULL ? cellsOfRight(partners(region)) : 0);
  }

  @Override
  public double state(Region region) {
    Region held = partners(region);
    return isDense(held)
        ? Canvas.bytes(right.types(), held)
        : Pile.bytes(right.types(), maps.size() + keys.size(), cellsOfRight(held));
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    LongStream borders = left.borders(axis, first, last);
    for (int other = 0; other < maps.size(); other++) {
      AxisMap map = maps.get(other);
      if (map.axis() == axis && map.isShift()) {
        borders =
            LongStream.concat(
                borders, right.borders(other, map.apply(first), map.apply(last)).map(map::source));
      }
    }
    return borders;
  }

  @Override
  public String describe() {
    return "Align" + (kind == Kind.INNER ? "" : " " + kind.name().toLowerCase(Locale.ROOT));
  }

  @Override
  public Reader open(Task task) {
    Reader cells = left.open(task);
    Partners partners = new Partners(this, right.open(task));
    Pairs pairs = new Pairs(this, partners);
    return new Pieces(
        this,
        task,
        region -> {
          partners.hold(partners(region));
          return pairs.of(() -> cells.readAny(region.and(reach)));
        });
  }

  boolean isDense(Region held) {
    return !held.isEmpty()
        && keys.isEmpty()
        && right.isUnique()
        && Addresses.suits(held, right.cells(held));
  }

  private double cellsOfRight(Region held) {
    return held.isEmpty() ? 0 : right.cells(held);
  }

  private Region partners(Region region) {
    return AxisMap.image(maps, region).and(right.domain());
  }
}
