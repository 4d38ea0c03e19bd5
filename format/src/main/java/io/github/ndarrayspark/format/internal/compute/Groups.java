package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.scan.TileView;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** Numbers the groups of a reduction over a set of tiles. */
interface Groups {
  /** Dense numbering is used up to this many groups. */
  int MOST_DENSE = 1 << 22;

  /** The quickest numbering for these tiles. */
  static Groups over(ArraySchema schema, List<Integer> axes, List<TileView> views) {
    ColumnRange[] bounds = BoxTree.union(views.stream().map(view -> view.tile().bounds()).toList());
    double volume = 1;
    for (int axis : axes) {
      boolean discrete = schema.dimensions().get(axis) instanceof Dimension.Discrete;
      long span = bounds[axis].max() - bounds[axis].min();
      volume *= discrete && span >= 0 ? span + 1.0 : Double.POSITIVE_INFINITY;
    }
    long cells = views.stream().mapToLong(view -> view.tile().cells()).sum();
    return volume <= (double) Math.min(MOST_DENSE, 16 * cells)
        ? new DenseGroups(schema, axes, bounds)
        : new HashedGroups(schema, axes);
  }

  /** One more than the greatest group number so far. */
  int size();

  Placement place(Selection selection);

  /** The group of a tile that has one coordinate on each grouped axis; -1 if not known so. */
  int groupOf(Tile tile);

  /** The stored coordinates of the given groups, axis by axis. */
  List<Vector> coordinates(int[] groups);
}
