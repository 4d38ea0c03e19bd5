package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.reduce.Accumulator;
import io.github.ndarrayspark.engine.internal.reduce.BufferAccumulator;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Adds to the groups of a {@link Reduce} the points that hold no cell, all of which count with the
 * same values. The buffer of one such point is doubled again and again, and a group takes the
 * powers of two that its number of them is made of, so the cost does not grow with the box.
 */
final class Absentees {
  private final List<AxisMap> maps;
  private final List<Declared> measures;

  /** For each group, its points less its cells. */
  private long[] missing;

  /** Takes, for each measure, what it makes of a point without a cell. */
  Absentees(List<AxisMap> maps, List<Declared> measures) {
    this.maps = maps;
    this.measures = measures;
  }

  /** Counts the points of a region of the input into the slots of their groups. */
  void start(Addresses groups, Region region) {
    long each = 1;
    long[][] targets = new long[maps.size()][];
    List<Map<Long, Long>> sizes = new ArrayList<>();
    for (int axis = 0; axis < region.rank(); axis++) {
      int along = axis;
      if (maps.stream().noneMatch(map -> map.axis() == along)) {
        each = Math.multiplyExact(each, (long) region.points(axis));
      }
    }
    for (int i = 0; i < targets.length; i++) {
      AxisMap map = maps.get(i);
      sizes.add(
          Arrays.stream(region.list(map.axis()))
              .mapToObj(map::apply)
              .collect(Collectors.groupingBy(key -> key, Collectors.counting())));
      targets[i] = sizes.get(i).keySet().stream().mapToLong(key -> key).toArray();
    }
    Layout all = Layout.product(targets);
    int[] slots = new Spreader().spread(all, groups.offsets(all));
    missing = new long[groups.slots()];
    for (int k = 0; k < all.length(); k++) {
      missing[slots[k]] = each;
    }
    for (int i = 0; i < targets.length; i++) {
      long[] counts = Arrays.stream(targets[i]).map(sizes.get(i)::get).toArray();
      for (int k = 0, stride = all.stride(i); k < all.length(); k++) {
        missing[slots[k]] =
            Math.multiplyExact(missing[slots[k]], counts[k / stride % counts.length]);
      }
    }
  }

  void subtract(int[] groups, Rows cells) {
    for (int k = 0; k < cells.count(); k++) {
      missing[groups[cells.at(k)]]--;
    }
  }

  /** Merges them into the accumulators, and marks their groups as seen. */
  void addTo(List<Accumulator> accumulators, byte[] seen) {
    long bits = 0;
    for (int group = 0; group < missing.length; group++) {
      bits |= missing[group];
      seen[group] = missing[group] > 0 ? 0 : seen[group];
    }
    int[] groups = Rows.all(missing.length).toArray();
    int[] zeros = new int[missing.length];
    for (int i = 0; i < measures.size() && bits != 0; i++) {
      BufferAccumulator power = measures.get(i).open();
      power.grow(1);
      power.add(Batch.whole(Layout.listed(new long[0][], 1), List.of()), zeros);
      for (long bit = 1; bit > 0 && bit <= bits; bit <<= 1) {
        List<Column> buffer =
            power.state(1).stream().map(field -> Column.coded(field.slice(0, 1), zeros)).toList();
        long mask = bit;
        int[] taking =
            Arrays.stream(groups).filter(group -> (missing[group] & mask) != 0).toArray();
        ((BufferAccumulator) accumulators.get(i))
            .merge(buffer, new Rows(taking, taking.length), groups);
        if (bit <= bits >> 1) {
          power.merge(buffer, Rows.all(1), zeros);
        }
      }
    }
  }
}
