package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Feature;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Finds the files of appends that are ready to become deep tiles. A slab is the times of one tile.
 * However large they are, files thinner than that are merged once, when their slab is complete.
 */
final class DueSlabs {
  private DueSlabs() {}

  /** The thin files of each complete slab that some file which passes the test reaches into. */
  static List<DataFile> ready(Snapshot snapshot, Predicate<DataFile> prompts) {
    int time = Growth.timeAxis(snapshot.schema());
    if (time < 0 || !snapshot.features().has(Feature.GROWN_DIMENSIONS)) {
      return List.of();
    }
    Dimension.Discrete axis =
        (Dimension.Discrete)
            Tiling.forSteps(snapshot, snapshot.schema(), TimeLabels.MOST).dimensions().get(time);
    long depth = axis.extent();
    Map<Long, List<DataFile>> slabs = new TreeMap<>();
    for (DataFile file : snapshot.files()) {
      ColumnRange times = new FileRanges(file).range(time);
      if (file.removedAt() == DataFile.NEVER
          && file.replacedAt() == DataFile.NEVER
          && times.max() - times.min() + 1 < depth) {
        LongStream.rangeClosed(times.min() / depth, times.max() / depth)
            .filter(slab -> slab < (axis.last() + 1) / depth)
            .forEach(slab -> slabs.computeIfAbsent(slab, key -> new ArrayList<>()).add(file));
      }
    }
    // A few corrected steps are not worth it, and are merged as small or overlapping files.
    return slabs.values().stream()
        .filter(files -> files.stream().anyMatch(prompts) && CompactionPlan.writes(files) > 1)
        .filter(files -> 2L * steps(files, time) >= depth)
        .flatMap(List::stream)
        .toList();
  }

  private static int steps(List<DataFile> files, int time) {
    BitSet steps = new BitSet();
    for (DataFile file : files) {
      ColumnRange times = new FileRanges(file).range(time);
      steps.set((int) times.min(), (int) times.max() + 1);
    }
    return steps.cardinality();
  }
}
