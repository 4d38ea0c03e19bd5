package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.filter.KeySet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Gives each key of an axis of one grid the key that it has on an axis of another, if any. */
public final class AxisMap implements Serializable {
  /** Stands in a table for a key that the other axis lacks. */
  public static final long NONE = Long.MIN_VALUE;

  private final int axis;
  private final long first;

  /** The targets of the keys from the first on; null if each is its key plus the shift. */
  private final long[] targets;

  private final long shift;

  private AxisMap(int axis, long first, long[] targets, long shift) {
    this.axis = axis;
    this.first = first;
    this.targets = targets;
    this.shift = shift;
  }

  public static AxisMap identity(int axis) {
    return new AxisMap(axis, 0, null, 0);
  }

  public static List<AxisMap> identities(int rank) {
    return IntStream.range(0, rank).mapToObj(AxisMap::identity).toList();
  }

  /** Takes the target of each key from the first on. */
  public static AxisMap of(int axis, long first, long[] targets) {
    boolean isShift =
        targets.length > 0
            && IntStream.range(0, targets.length)
                .allMatch(i -> targets[i] != NONE && targets[i] - i == targets[0]);
    return new AxisMap(axis, first, isShift ? null : targets, isShift ? targets[0] - first : 0);
  }

  /** The axis that it starts from. */
  public int axis() {
    return axis;
  }

  /** Whether neighbours stay neighbours, so that {@link #source} is defined. */
  public boolean isShift() {
    return targets == null;
  }

  public long source(long target) {
    return target - shift;
  }

  public long apply(long key) {
    if (targets == null) {
      return key + shift;
    }
    return Long.compareUnsigned(key - first, targets.length) < 0
        ? targets[(int) (key - first)]
        : NONE;
  }

  public KeySet image(KeySet keys) {
    if (targets == null) {
      return moved(keys, shift);
    }
    long[] found =
        IntStream.range(0, keys.intervals())
            .mapToObj(i -> LongStream.rangeClosed(keys.first(i), keys.last(i)))
            .flatMapToLong(each -> each.map(this::apply).filter(target -> target != NONE))
            .toArray();
    long least = Arrays.stream(found).min().orElse(0);
    if (Long.compareUnsigned(Arrays.stream(found).max().orElse(0) - least, 64L * found.length)
        > 0) {
      return KeySet.of(found);
    }
    BitSet distances = new BitSet();
    for (long target : found) {
      distances.set((int) (target - least));
    }
    return Region.keysAt(distances, least);
  }

  /** The keys whose targets are in a set. */
  public KeySet preimage(KeySet wanted) {
    if (targets == null) {
      return moved(wanted, -shift);
    }
    BitSet distances = new BitSet(targets.length);
    for (int i = 0; i < targets.length; i++) {
      if (targets[i] != NONE && wanted.meets(targets[i], targets[i])) {
        distances.set(i);
      }
    }
    return Region.keysAt(distances, first);
  }

  /** The region that some maps, one for each axis of the result, make of another. */
  public static Region image(List<AxisMap> maps, Region region) {
    return new Region(maps.stream().map(map -> map.image(region.keys(map.axis))).toList());
  }

  /** The part of a domain that the maps send into a region. */
  public static Region preimage(List<AxisMap> maps, Region region, Region domain) {
    Region found = domain;
    for (int i = 0; i < maps.size(); i++) {
      found = found.and(maps.get(i).axis, maps.get(i).preimage(region.keys(i)));
    }
    return found;
  }

  private static KeySet moved(KeySet keys, long distance) {
    return distance == 0
        ? keys
        : KeySet.union(
            IntStream.range(0, keys.intervals())
                .mapToObj(i -> KeySet.between(keys.first(i) + distance, keys.last(i) + distance))
                .toList());
  }
}
