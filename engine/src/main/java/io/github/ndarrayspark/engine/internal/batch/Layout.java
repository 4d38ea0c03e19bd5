package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.tile.Box;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where the cells of a batch lie. Either they are every combination of some keys of each axis, so
 * that whatever depends on one axis is worked out once a key; or they are listed one by one.
 */
public final class Layout {
  private final long[][] keys;

  /** The axes from slowest to fastest; null if the cells are listed. */
  private final int[] order;

  private final int length;

  /** Gives the keys of listed cells that have not been asked for yet; or null. */
  private IntFunction<long[]> source;

  private Layout(long[][] keys, int[] order, int length) {
    this.keys = keys;
    this.order = order;
    this.length = length;
  }

  /** Every combination, with the axes from slowest to fastest in the given order. */
  public static Layout product(long[][] keys, int[] order) {
    return new Layout(
        keys,
        order,
        Arrays.stream(keys).mapToInt(axis -> axis.length).reduce(1, Math::multiplyExact));
  }

  /** Every combination, the last axis fastest. */
  public static Layout product(long[][] keys) {
    return product(keys, IntStream.range(0, keys.length).toArray());
  }

  public static Layout of(Box box) {
    long[][] keys = new long[box.rank()][];
    Arrays.setAll(keys, axis -> LongStream.rangeClosed(box.origin(axis), box.last(axis)).toArray());
    return product(keys);
  }

  /** Cells with one key each in every array, which may be longer. */
  public static Layout listed(long[][] keys, int length) {
    return new Layout(keys, null, length);
  }

  /** Cells whose keys are decoded only on the axes that are asked for. */
  public static Layout listed(int rank, IntFunction<long[]> keys, int length) {
    Layout layout = listed(new long[rank][], length);
    layout.source = keys;
    return layout;
  }

  public int rank() {
    return keys.length;
  }

  public int length() {
    return length;
  }

  public boolean isProduct() {
    return order != null;
  }

  /** An axis's keys, of which {@link #size} count. They must not be changed. */
  public long[] keys(int axis) {
    if (keys[axis] == null) {
      keys[axis] = source.apply(axis);
    }
    return keys[axis];
  }

  public int size(int axis) {
    return order == null ? length : keys[axis].length;
  }

  /** The axis of a product that comes at a place, counting from the slowest. */
  public int axisAt(int place) {
    return order[place];
  }

  /** How many cells of a product lie between neighbours along an axis. */
  public int stride(int axis) {
    int stride = 1;
    for (int place = rank() - 1; order != null && order[place] != axis; place--) {
      stride *= size(order[place]);
    }
    return stride;
  }

  /** A product with only the first key of each axis that is not kept. */
  public Layout keeping(IntPredicate isKept) {
    long[][] fewer = new long[rank()][];
    Arrays.setAll(fewer, axis -> isKept.test(axis) ? keys[axis] : new long[] {keys[axis][0]});
    return product(fewer, order);
  }

  /** Offsets for a {@link Spreader} that give each cell's position in a product like this one. */
  public int[][] strides(Layout like, IntPredicate isKept) {
    int[][] offsets = new int[rank()][];
    for (int axis = 0; axis < rank(); axis++) {
      if (isKept.test(axis)) {
        int stride = like.stride(axis);
        offsets[axis] = IntStream.range(0, size(axis)).map(key -> key * stride).toArray();
      }
    }
    return offsets;
  }

  /** The key of each of some cells along an axis. */
  public long[] keysOf(int axis, Rows rows) {
    int stride = stride(axis);
    long[] along = keys(axis);
    long[] found = new long[rows.count()];
    for (int k = 0; k < found.length; k++) {
      found[k] = along[order == null ? rows.at(k) : rows.at(k) / stride % along.length];
    }
    return found;
  }

  /** The same cells in another grid, which has one map from each of these axes. */
  public Layout mapped(List<AxisMap> maps) {
    long[][] targets = new long[rank()][];
    int[] places = new int[rank()];
    for (int axis = 0; axis < targets.length; axis++) {
      AxisMap map = maps.get(axis);
      targets[axis] =
          Arrays.stream(keys(map.axis()), 0, size(map.axis())).map(map::apply).toArray();
      places[map.axis()] = axis;
    }
    return order == null
        ? listed(targets, length)
        : product(targets, Arrays.stream(order).map(axis -> places[axis]).toArray());
  }

  /** Some of the cells, listed. */
  public Layout take(Rows rows) {
    long[][] taken = new long[rank()][];
    Arrays.setAll(taken, axis -> keysOf(axis, rows));
    return listed(taken, rows.count());
  }
}
