package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.filter.KeySet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A set of keys on each axis, and so every cell that has such a key on all of them. */
public record Region(List<KeySet> axes) implements Serializable {
  public Region {
    axes = List.copyOf(axes);
  }

  public int rank() {
    return axes.size();
  }

  public KeySet keys(int axis) {
    return axes.get(axis);
  }

  public boolean isEmpty() {
    return axes.stream().anyMatch(keys -> keys.intervals() == 0);
  }

  public long first(int axis) {
    return keys(axis).first(0);
  }

  public long last(int axis) {
    return keys(axis).last(keys(axis).intervals() - 1);
  }

  /** How many keys lie from an axis's first to its last. */
  public double span(int axis) {
    if (keys(axis).intervals() == 0) {
      return 0;
    }
    long distance = last(axis) - first(axis);
    return distance < 0 ? 0x1p64 : distance + 1.0;
  }

  /** The points of the least box around it. */
  public double volume() {
    return IntStream.range(0, rank()).mapToDouble(this::span).reduce(1, (a, b) -> a * b);
  }

  /** How many keys an axis has. */
  public double points(int axis) {
    KeySet keys = keys(axis);
    return IntStream.range(0, keys.intervals())
        .mapToDouble(i -> (double) (keys.last(i) - keys.first(i)) + 1)
        .sum();
  }

  public double points() {
    return IntStream.range(0, rank()).mapToDouble(this::points).reduce(1, (a, b) -> a * b);
  }

  /** Each key of an axis, which must have few enough. */
  public long[] list(int axis) {
    KeySet keys = keys(axis);
    return IntStream.range(0, keys.intervals())
        .mapToObj(i -> LongStream.rangeClosed(keys.first(i), keys.last(i)))
        .flatMapToLong(each -> each)
        .toArray();
  }

  public Region with(int axis, KeySet keys) {
    List<KeySet> changed = new ArrayList<>(axes);
    changed.set(axis, keys);
    return new Region(changed);
  }

  public Region and(int axis, KeySet keys) {
    KeySet mine = keys(axis);
    if (mine.intervals() == 0 || keys.holds(first(axis), last(axis))) {
      return this;
    } else if (mine.intervals() == 1 && keys.intervals() == 1) {
      return with(
          axis,
          KeySet.between(
              Math.max(mine.first(0), keys.first(0)), Math.min(mine.last(0), keys.last(0))));
    }
    return with(axis, KeySet.intersection(List.of(mine, keys)));
  }

  public Region and(Region other) {
    Region both = this;
    for (int axis = 0; axis < rank(); axis++) {
      both = both.and(axis, other.keys(axis));
    }
    return both;
  }

  /** The part before a key of an axis, and the part from it on. */
  public List<Region> cut(int axis, long key) {
    return List.of(
        and(axis, KeySet.between(Long.MIN_VALUE, key - 1)),
        and(axis, KeySet.between(key, Long.MAX_VALUE)));
  }

  /** The keys that lie at the set bits' distances from a first one. */
  public static KeySet keysAt(BitSet distances, long first) {
    List<KeySet> runs = new ArrayList<>();
    for (int from = distances.nextSetBit(0), to; from >= 0; from = distances.nextSetBit(to)) {
      to = distances.nextClearBit(from);
      runs.add(KeySet.between(first + from, first + to - 1));
    }
    return runs.size() == 1 ? runs.get(0) : KeySet.union(runs);
  }
}
