package io.github.ndarrayspark.engine.internal.store;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds any cells, in the order they came: sparse ones, and several at one point. */
public final class Pile implements Store, Serializable {
  private final long[][] keys;
  private final List<Vector> columns;
  private final int count;

  /** Collects cells. */
  public static final class Builder {
    private final List<VectorBuilder> keys;
    private final List<VectorBuilder> columns;
    private final Scratch scratch = new Scratch();
    private int count;

    public Builder(int rank, List<DType> types) {
      keys = Stream.generate(() -> new VectorBuilder(DType.INT64)).limit(rank).toList();
      columns = types.stream().map(VectorBuilder::new).toList();
    }

    public void add(Batch batch) {
      scratch.reclaim();
      int added = batch.rows().count();
      for (int axis = 0; axis < keys.size(); axis++) {
        long[] along = batch.layout().keysOf(axis, batch.rows());
        keys.get(axis).addRange(new LongVector(DType.INT64, along, added, null), 0, added);
      }
      for (int column = 0; column < columns.size(); column++) {
        columns
            .get(column)
            .addRange(batch.columns().get(column).flat(batch.rows(), scratch), 0, added);
      }
      count = Math.addExact(count, added);
    }

    public Pile build() {
      return new Pile(
          keys.stream().map(axis -> Values.keys(axis.build())).toArray(long[][]::new),
          columns.stream().map(VectorBuilder::build).toList(),
          count);
    }
  }

  private Pile(long[][] keys, List<Vector> columns, int count) {
    this.keys = keys;
    this.columns = columns;
    this.count = count;
  }

  public static Pile of(int rank, List<DType> types, Batches cells) {
    Builder builder = new Builder(rank, types);
    cells.forEach(builder::add);
    return builder.build();
  }

  /** The memory that so many cells take, with a hash table or a sort over them. */
  public static double bytes(List<DType> types, int rank, double cells) {
    return cells * (2 * width(types) + 32 * rank + 32);
  }

  /** The bytes of a cell's values, with a guess for those of no fixed width. */
  static int width(List<DType> types) {
    return types.stream()
        .mapToInt(
            type ->
                switch (type.physical()) {
                  case INT, FLOAT -> 4;
                  case BOOL, LONG, DOUBLE -> 8;
                  case BYTES -> 64;
                  default -> 512;
                })
        .sum();
  }

  /** Collects cells, and takes their rank from them. */
  public static Pile of(List<DType> types, Batches cells) {
    Batch first = cells.next();
    Builder builder = new Builder(first == null ? 0 : first.layout().rank(), types);
    if (first != null) {
      builder.add(first);
      cells.forEach(builder::add);
    }
    return builder.build();
  }

  /** All the cells as one batch, each at the position of its slot. */
  public Batch whole() {
    return Batch.whole(Layout.listed(keys, count), columns.stream().map(Column::of).toList());
  }

  /** The cells in some slots, as {@link #cells} gives them. */
  public Batch cellsAt(int[] slots) {
    long[][] taken = new long[keys.length][slots.length];
    for (int axis = 0; axis < keys.length; axis++) {
      for (int i = 0; i < slots.length; i++) {
        taken[axis][i] = keys[axis][slots[i]];
      }
    }
    return batch(Layout.listed(taken, slots.length), slots);
  }

  @Override
  public int slots() {
    return count;
  }

  @Override
  public List<Vector> columns() {
    return columns;
  }

  @Override
  public Batches cells() {
    int[] next = {0};
    return () -> {
      int from = next[0];
      next[0] = Math.min(count, from + Batch.CELLS);
      return from == count ? null : cellsAt(IntStream.range(from, next[0]).toArray());
    };
  }
}
