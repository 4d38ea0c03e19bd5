package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Turns stored versions into one write that shows what they showed at some system time.
 *
 * <p>The versions of one write are disjoint in valid time, so older ones are cut to the stretches
 * in which they showed. The last stretch then counts as the newest. Where the newest version was
 * another, only a second write can make it so again.
 */
record Revival(ArraySchema schema, long time) implements Serializable {
  private record Stretch(int cell, long from, long to) {}

  /** Every stretch that a read at the time could see. */
  Cells shown(Cells stored) {
    return revive(stored, stretches -> stretches);
  }

  /** The newest versions that {@link #shown} leaves behind a later stretch. */
  Cells outranked(Cells stored) {
    return revive(
        stored,
        stretches ->
            stretches.stream().anyMatch(other -> other.from > stretches.get(0).from)
                ? stretches.subList(0, 1)
                : List.of());
  }

  private Cells revive(Cells stored, UnaryOperator<List<Stretch>> choice) {
    Cells then =
        stored.take(
            IntStream.range(0, stored.length())
                .filter(cell -> stored.time(Cells.SYSTEM_TIME, cell) <= time)
                .toArray());
    if (schema.allowsDuplicates()) {
      return then.with(Cells.SYSTEM_TIME, null);
    }
    Cells sorted = Tiler.sort(schema, then).with(Cells.SYSTEM_TIME, null);
    int[] newest =
        IntStream.range(0, sorted.length())
            .filter(
                cell ->
                    cell + 1 == sorted.length()
                        || !Tiler.sameCoordinates(sorted, schema.rank(), cell, cell + 1))
            .toArray();
    IntStream.Builder cells = IntStream.builder();
    VectorBuilder from = new VectorBuilder(DType.INT64);
    VectorBuilder to = new VectorBuilder(DType.INT64);
    for (int i = 0; i < newest.length; i++) {
      int oldest = i == 0 ? 0 : newest[i - 1] + 1;
      for (Stretch stretch : choice.apply(stretches(sorted, oldest, newest[i]))) {
        cells.add(stretch.cell);
        from.addLong(stretch.from);
        to.addLong(stretch.to);
      }
    }
    Cells chosen = sorted.take(cells.build().toArray());
    return sorted.column(Cells.VALID_FROM) == null && sorted.column(Cells.VALID_TO) == null
        ? chosen
        : chosen.with(Cells.VALID_FROM, from.build()).with(Cells.VALID_TO, to.build());
  }

  /** The stretches of one coordinate, starting with the whole of its newest version. */
  private static List<Stretch> stretches(Cells cells, int oldest, int newest) {
    Stretch whole =
        new Stretch(
            newest, cells.time(Cells.VALID_FROM, newest), cells.time(Cells.VALID_TO, newest));
    if (oldest == newest) {
      return List.of(whole);
    }
    List<Stretch> found = new ArrayList<>(List.of(whole));
    TreeMap<Long, Long> taken = new TreeMap<>(Map.of(whole.from, whole.to));
    for (int cell = newest - 1; cell >= oldest; cell--) {
      long end = cells.time(Cells.VALID_TO, cell);
      for (long at = cells.time(Cells.VALID_FROM, cell); at < end; ) {
        Map.Entry<Long, Long> before = taken.floorEntry(at);
        if (before == null || before.getValue() <= at) {
          Long next = taken.higherKey(at);
          found.add(new Stretch(cell, at, next == null ? end : Math.min(end, next)));
          taken.put(at, found.get(found.size() - 1).to);
        }
        at = taken.floorEntry(at).getValue();
      }
    }
    return found;
  }
}
