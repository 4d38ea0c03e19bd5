package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/** Numbers groups by their row-major position in a box of whole-numbered coordinates. */
final class DenseGroups implements Groups {
  private final ArraySchema schema;
  private final List<Integer> axes;
  private final ColumnRange[] bounds;

  /** By dimension; 0 for those that are reduced. */
  private final int[] strides;

  private final int size;
  private final Scratch scratch = new Scratch();

  DenseGroups(ArraySchema schema, List<Integer> axes, ColumnRange[] bounds) {
    this.schema = schema;
    this.axes = axes;
    this.bounds = bounds;
    this.strides = new int[bounds.length];
    int volume = 1;
    for (int axis = bounds.length - 1; axis >= 0; axis--) {
      if (axes.contains(axis)) {
        strides[axis] = volume;
        volume *= span(axis);
      }
    }
    this.size = volume;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Placement place(Selection selection) {
    if (axes.isEmpty()) {
      return new Placement(new int[1], selection.count(), false);
    }
    Box box = selection.cells().box();
    if (box != null) {
      Placement runs = runs(box, first(selection.cells().tile()));
      return selection.positions() == null ? runs : runs.take(selection.positions());
    }
    int[] groups = new int[selection.count()];
    for (int axis = 0; axis < strides.length; axis++) {
      long[] keys = strides[axis] == 0 ? null : Values.keys(selection.column(axis, scratch));
      for (int i = 0; keys != null && i < groups.length; i++) {
        groups[i] += (int) (keys[i] - bounds[axis].min()) * strides[axis];
      }
    }
    return Placement.each(groups);
  }

  @Override
  public int groupOf(Tile tile) {
    return axes.stream().allMatch(axis -> tile.bounds()[axis].min() == tile.bounds()[axis].max())
        ? first(tile)
        : -1;
  }

  @Override
  public List<Vector> coordinates(int[] groups) {
    List<Vector> coordinates = new ArrayList<>();
    for (int axis : axes) {
      long[] keys = new long[groups.length];
      int span = span(axis);
      for (int i = 0; i < keys.length; i++) {
        keys[i] = bounds[axis].min() + groups[i] / strides[axis] % span;
      }
      coordinates.add(Values.ofKeys(schema.storedType(axis), keys, null));
    }
    return coordinates;
  }

  private int span(int axis) {
    return (int) (bounds[axis].max() - bounds[axis].min() + 1);
  }

  private int first(Tile tile) {
    int group = 0;
    for (int axis = 0; axis < strides.length; axis++) {
      group += (int) (tile.bounds()[axis].min() - bounds[axis].min()) * strides[axis];
    }
    return group;
  }

  /** Joins as many trailing axes as can be into one run, and lists where the runs start. */
  private Placement runs(Box box, int first) {
    int outer = strides.length - 1;
    boolean spreads = strides[outer] != 0;
    int length = box.size(outer);
    while (outer > 0 && strides[outer - 1] == (spreads ? length : 0)) {
      length *= box.size(--outer);
    }
    int[] groups = {first};
    for (int axis = 0; axis < outer; axis++) {
      int count = box.size(axis);
      int[] finer = new int[groups.length * count];
      for (int run = 0; run < groups.length; run++) {
        for (int step = 0; step < count; step++) {
          finer[run * count + step] = groups[run] + step * strides[axis];
        }
      }
      groups = finer;
    }
    return new Placement(groups, length, spreads);
  }
}
