package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.tile.Axis;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Aggregates grouped by some dimensions.
 *
 * @param axes the dimensions that remain, in the order of the result
 */
public record Reduction(List<Integer> axes, List<Measure> measures) implements Serializable {
  /** The columns that it reads. */
  public List<Integer> columns() {
    return Stream.concat(axes.stream(), kindsByColumn().keySet().stream()).distinct().toList();
  }

  Map<Integer, Set<Measure.Kind>> kindsByColumn() {
    return measures.stream()
        .filter(measure -> measure.kind() != Measure.Kind.COUNT_ALL)
        .collect(
            Collectors.groupingBy(
                Measure::column, Collectors.mapping(Measure::kind, Collectors.toSet())));
  }

  /**
   * Cuts a read into boxes along the remaining axes, so that every group lies in one task and needs
   * no second aggregation. Empty if that would leave most of the cluster idle, or give a task more
   * groups at once than it should hold.
   */
  public Optional<List<ScanPlan>> completeTasks(ScanPlan plan, int parallelism) {
    long cells = plan.estimatedCells();
    double groupsInTile = 1;
    for (int axis : axes) {
      groupsInTile *=
          Axis.of(plan.query().schema().dimensions().get(axis)) instanceof Axis.Whole whole
              ? whole.lastOffset() + 1.0
              : Double.POSITIVE_INFINITY;
    }
    if (groupsInTile > Groups.MOST_DENSE
        && plan.files().stream().mapToLong(DataFile::cells).sum() > Groups.MOST_DENSE) {
      return Optional.empty();
    }
    int wanted = plan.tasks(parallelism);
    List<ScanPlan> tasks = new ArrayList<>();
    cut(plan, wanted, tasks);
    long largest = tasks.stream().mapToLong(ScanPlan::estimatedCells).max().orElse(0);
    return (double) largest
            <= Math.max(Groups.MOST_DENSE, 1.9 * (double) cells / Math.min(wanted, parallelism))
        ? Optional.of(tasks)
        : Optional.empty();
  }

  /** Cuts at a tile border on the axis that spans the most tiles, until there are enough parts. */
  private void cut(ScanPlan plan, int parts, List<ScanPlan> tasks) {
    int widest = -1;
    long widestSpan = 0;
    long border = 0;
    for (int axis : parts < 2 || plan.files().isEmpty() ? List.<Integer>of() : axes) {
      if (Axis.of(plan.query().schema().dimensions().get(axis)) instanceof Axis.Whole whole) {
        ColumnRange range =
            plan.files().stream()
                .map(file -> new FileRanges(file).range(axis))
                .reduce(ColumnRange::union)
                .orElseThrow();
        KeySet keys =
            KeySet.intersection(
                List.of(
                    KeySet.between(range.min(), range.max()),
                    Filters.keysOf(plan.query().filter(), axis)));
        long first = keys.intervals() == 0 ? 0 : whole.tile(keys.first(0));
        long span = keys.intervals() == 0 ? 0 : whole.tile(keys.last(keys.intervals() - 1)) - first;
        if (span > widestSpan) {
          widest = axis;
          widestSpan = span;
          long before = Math.round((span + 1.0) * (parts >> 1) / parts);
          border = whole.start(first + Math.min(span, Math.max(1, before)));
        }
      }
    }
    if (widest < 0) {
      tasks.add(plan);
      return;
    }
    KeySet upper = KeySet.between(border, Long.MAX_VALUE);
    cut(plan.and(new Filter.InKeys(widest, upper.complement())), parts / 2, tasks);
    cut(plan.and(new Filter.InKeys(widest, upper)), parts - parts / 2, tasks);
  }
}
