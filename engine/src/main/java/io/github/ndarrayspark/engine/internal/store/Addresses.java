package io.github.ndarrayspark.engine.internal.store;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers the points of the box around a region, so that a cell's slot is a sum of offsets. */
public final class Addresses {

  private final Region region;
  private final int[] order;
  private final int[] strides;
  private final int slots;

  /** The last axis is the fastest. */
  public Addresses(Region region) {
    this(region, region.rank() - 1);
  }

  public Addresses(Region region, int fastest) {
    this.region = region;
    this.order =
        IntStream.range(0, region.rank())
            .map(
                place -> place == region.rank() - 1 ? fastest : place < fastest ? place : place + 1)
            .toArray();
    this.strides = new int[order.length];
    int stride = 1;
    for (int place = order.length - 1; place >= 0; place--) {
      strides[order[place]] = stride;
      stride = Math.multiplyExact(stride, (int) region.span(order[place]));
    }
    this.slots = stride;
  }

  /** Whether a slot for every point costs less than hashing so many cells. */
  public static boolean suits(Region region, double cells) {
    return region.volume() <= Math.max(1 << 12, 8 * cells);
  }

  public int slots() {
    return slots;
  }

  /** The axis along which slots are neighbours, or -1 if there are no axes. */
  int fastest() {
    return order.length == 0 ? -1 : order[order.length - 1];
  }

  /**
   * The offsets of a layout's keys, for a {@link Spreader}; negative outside the box.
   *
   * @param maps for each axis of the lattice, its keys from the layout's
   */
  public int[][] offsets(Layout layout, List<AxisMap> maps) {
    int[][] offsets = new int[layout.rank()][];
    for (int axis = 0; axis < maps.size(); axis++) {
      AxisMap map = maps.get(axis);
      long[] keys = layout.keys(map.axis());
      if (offsets[map.axis()] == null) {
        offsets[map.axis()] = new int[layout.size(map.axis())];
      }
      int[] sums = offsets[map.axis()];
      long first = region.first(axis);
      long last = region.last(axis);
      for (int i = 0; i < sums.length; i++) {
        long key = map.apply(keys[i]);
        sums[i] =
            sums[i] < 0 || key < first || key > last
                ? -1
                : sums[i] + (int) (key - first) * strides[axis];
      }
    }
    return offsets;
  }

  /** What one key adds to a slot's number. */
  public int offset(int axis, long key) {
    return (int) (key - region.first(axis)) * strides[axis];
  }

  public int[][] offsets(Layout layout) {
    return offsets(layout, AxisMap.identities(order.length));
  }

  /** The region's points in the order of their slots, in products of about a batch each. */
  public Iterator<Layout> slabs() {
    return slabs(Batch.CELLS, null);
  }

  /** In products of about so many points, each with all the given fastest keys unless null. */
  public Iterator<Layout> slabs(int points, long[] fastestKeys) {
    long[][] keys = new long[order.length][];
    int[] steps = new int[order.length];
    int[] counts = new int[order.length];
    int room = points;
    int total = 1;
    for (int place = order.length - 1; place >= 0; place--) {
      int axis = order[place];
      boolean given = fastestKeys != null && axis == fastest();
      keys[axis] = given ? fastestKeys : region.list(axis);
      int length = keys[axis].length;
      counts[axis] = given ? 1 : (length + room - 1) / room;
      steps[axis] = (length + counts[axis] - 1) / counts[axis];
      counts[axis] = (length + steps[axis] - 1) / steps[axis];
      room = counts[axis] > 1 ? 1 : Math.max(1, room / length);
      total *= counts[axis];
    }
    return IntStream.range(0, total).mapToObj(slab -> slab(keys, steps, counts, slab)).iterator();
  }

  private Layout slab(long[][] keys, int[] steps, int[] counts, int number) {
    long[][] part = new long[order.length][];
    for (int place = order.length - 1, rest = number; place >= 0; place--) {
      int axis = order[place];
      int from = rest % counts[axis] * steps[axis];
      rest /= counts[axis];
      part[axis] =
          Arrays.copyOfRange(keys[axis], from, Math.min(keys[axis].length, from + steps[axis]));
    }
    return Layout.product(part, order);
  }
}
