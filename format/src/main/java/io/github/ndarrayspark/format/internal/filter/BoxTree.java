package io.github.ndarrayspark.format.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Finds the items whose bounding boxes overlap a given box. Neighbours in the list share a node, so
 * it is quickest when the list follows the curve.
 */
public final class BoxTree<T> {
  private static final int FANOUT = 16;

  private final List<T> items;

  /** The items' boxes, then ever fewer boxes around those. */
  private final List<List<ColumnRange[]>> levels = new ArrayList<>();

  public BoxTree(List<T> items, Function<T, ColumnRange[]> boxOf) {
    this.items = items;
    List<ColumnRange[]> level = items.stream().map(boxOf).toList();
    levels.add(level);
    while (level.size() > FANOUT) {
      List<ColumnRange[]> parents = new ArrayList<>();
      for (int from = 0; from < level.size(); from += FANOUT) {
        parents.add(union(level.subList(from, Math.min(level.size(), from + FANOUT))));
      }
      levels.add(parents);
      level = parents;
    }
  }

  /** The smallest box around one or more boxes. */
  public static ColumnRange[] union(List<ColumnRange[]> boxes) {
    ColumnRange[] union = boxes.get(0).clone();
    for (ColumnRange[] box : boxes) {
      Arrays.setAll(union, axis -> union[axis].union(box[axis]));
    }
    return union;
  }

  public List<T> overlapping(ColumnRange[] box) {
    List<T> found = new ArrayList<>();
    search(levels.size() - 1, 0, box, found);
    return found;
  }

  private void search(int depth, int from, ColumnRange[] box, List<T> found) {
    List<ColumnRange[]> level = levels.get(depth);
    for (int i = from; i < Math.min(level.size(), from + FANOUT); i++) {
      if (!overlap(level.get(i), box)) {
        continue;
      }
      if (depth == 0) {
        found.add(items.get(i));
      } else {
        search(depth - 1, i * FANOUT, box, found);
      }
    }
  }

  private static boolean overlap(ColumnRange[] left, ColumnRange[] right) {
    for (int axis = 0; axis < left.length; axis++) {
      if (!left[axis].overlaps(right[axis])) {
        return false;
      }
    }
    return true;
  }
}
