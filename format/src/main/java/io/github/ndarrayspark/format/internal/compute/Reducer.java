package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.TileView;
import io.github.ndarrayspark.format.internal.scan.TileViews;
import io.github.ndarrayspark.format.internal.scan.Windows;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Axis;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Runs a reduction over one split, inside tiles. It takes one stack of tiles at a time: those that
 * share their grid tile on the remaining axes, and so their groups.
 */
public final class Reducer {
  /** A partial reduction hands its groups on when it holds this many. */
  private static final int MOST_PARTIAL_GROUPS = 1 << 20;

  private final TileFiles files;
  private final ArraySchema schema;
  private final Reduction reduction;
  private final boolean complete;
  private final Map<Integer, Set<Measure.Kind>> kinds;
  private final Deque<List<TileView>> stacks;
  private final Windows<TileView> windows;
  private final Scratch scratch = new Scratch();
  private boolean owesEmptyRow;

  /** If complete, each group comes out once; otherwise perhaps in several parts. */
  public Reducer(TileFiles files, Query query, Split split, Reduction reduction, boolean complete) {
    this.files = files;
    this.schema = query.schema();
    this.reduction = reduction;
    this.complete = complete;
    this.kinds = reduction.kindsByColumn();
    Map<List<Long>, List<TileView>> byStack = new LinkedHashMap<>();
    for (TileView view : new TileViews(files, query, split.rivals()).of(split.parts())) {
      byStack.computeIfAbsent(stackOf(view.tile()), key -> new ArrayList<>()).add(view);
    }
    this.stacks = new ArrayDeque<>(byStack.values());
    this.windows = Windows.of(files, stacks.stream().flatMap(List::stream).toList(), this::want);
    this.owesEmptyRow = stacks.isEmpty() && reduction.axes().isEmpty();
  }

  /** The next groups, as stored coordinates and then measures; or null after the last. */
  public List<Vector> next() {
    if (stacks.isEmpty()) {
      boolean owed = owesEmptyRow;
      owesEmptyRow = false;
      return owed ? measures(newTotals(1), new int[1], new long[1]) : null;
    }
    List<TileView> stack = stacks.remove();
    Groups groups = Groups.over(schema, reduction.axes(), stack);
    Map<Integer, ColumnTotals> totals = newTotals(groups.size());
    long[] cells = new long[groups.size()];
    for (int done = 1; done <= stack.size(); done++) {
      cells = add(windows.next(), groups, totals, cells);
      if (!complete
          && groups instanceof HashedGroups
          && groups.size() > MOST_PARTIAL_GROUPS
          && done < stack.size()) {
        stacks.addFirst(stack.subList(done, stack.size()));
        break;
      }
    }
    long[] sizes = cells;
    int[] found =
        IntStream.range(0, groups.size())
            .filter(group -> sizes[group] > 0 || reduction.axes().isEmpty())
            .toArray();
    List<Vector> result = new ArrayList<>(groups.coordinates(found));
    result.addAll(measures(totals, found, cells));
    return result;
  }

  /** Returns the cell counts, which it may have had to lengthen. */
  private long[] add(
      TileView view, Groups groups, Map<Integer, ColumnTotals> totals, long[] cells) {
    int group = isSummarised(view) ? groups.groupOf(view.tile()) : -1;
    if (group >= 0) {
      cells[group] += view.tile().cells();
      totals.values().forEach(column -> column.add(view.tile(), group));
      files.counters().addSkipped(1, kinds.keySet().stream().mapToLong(view.tile()::bytes).sum());
      return cells;
    }
    files.counters().addTileRead();
    Fetch fetch = windows.fetch(0);
    if (isSummarised(view)) {
      fetch = new Fetch(files);
      wantColumns(view, fetch);
      fetch.start();
    }
    TileCells tile = new TileCells(view.tile(), fetch);
    Selection selection = Selection.of(tile, view.mask(tile, fetch));
    if (selection == null) {
      return cells;
    }
    Placement placement = groups.place(selection);
    long[] counts = groups.size() > cells.length ? Arrays.copyOf(cells, 2 * groups.size()) : cells;
    Folds.count(placement, counts);
    totals.forEach(
        (column, total) -> {
          total.reserve(groups.size());
          total.add(selection.column(column, scratch), placement);
        });
    return counts;
  }

  private void want(TileView view, Fetch fetch) {
    if (!isSummarised(view)) {
      view.want(fetch);
      wantColumns(view, fetch);
    }
  }

  private void wantColumns(TileView view, Fetch fetch) {
    reduction.columns().forEach(column -> fetch.want(view.tile(), column));
  }

  /** Whether all the tile's cells count, fall in one group, and have the statistics needed. */
  private boolean isSummarised(TileView view) {
    ColumnRange[] bounds = view.tile().bounds();
    return view.isWhole()
        && reduction.axes().stream()
            .allMatch(
                axis -> bounds[axis].minBytes() == null && bounds[axis].min() == bounds[axis].max())
        && reduction.measures().stream()
            .noneMatch(
                measure ->
                    measure.column() < schema.rank()
                        && (measure.kind() == Measure.Kind.SUM
                            || measure.kind() == Measure.Kind.AVG));
  }

  private List<Long> stackOf(Tile tile) {
    List<Long> stack = new ArrayList<>();
    for (int column : reduction.axes()) {
      Axis axis = Axis.of(schema.dimensions().get(column));
      stack.add(axis == null ? 0 : axis.tile(tile.bounds()[column].min()));
    }
    return stack;
  }

  private Map<Integer, ColumnTotals> newTotals(int groups) {
    Map<Integer, ColumnTotals> totals = new HashMap<>();
    kinds.forEach((column, wanted) -> totals.put(column, new ColumnTotals(schema, column, wanted)));
    totals.values().forEach(total -> total.reserve(groups));
    return totals;
  }

  private List<Vector> measures(Map<Integer, ColumnTotals> totals, int[] groups, long[] cells) {
    return reduction.measures().stream()
        .map(
            measure ->
                measure.kind() == Measure.Kind.COUNT_ALL
                    ? new LongVector(DType.INT64, cells, cells.length, null).take(groups)
                    : totals.get(measure.column()).result(measure.kind(), groups, cells))
        .toList();
  }
}
