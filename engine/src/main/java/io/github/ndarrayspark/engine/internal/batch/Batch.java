package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Some cells of a grid. Their arrays are lent: they last until the next batch is asked for. */
public record Batch(Layout layout, List<Column> columns, Rows rows) {
  /** Operators that cut their own batches aim for this many cells, which fit a core's cache. */
  public static final int CELLS = 1 << 15;

  public static Batch whole(Layout layout, List<Column> columns) {
    return new Batch(layout, columns, Rows.all(layout.length()));
  }

  public int length() {
    return layout.length();
  }

  public boolean isWhole() {
    return rows.count() == layout.length();
  }

  public Batch with(Rows kept) {
    return new Batch(layout, columns, kept);
  }

  /** Those of its cells that lie in a region. */
  public Batch within(Region region, Spreader spreader) {
    int[][] offsets = new int[layout.rank()][];
    for (int axis = 0; axis < offsets.length; axis++) {
      KeySet wanted = region.keys(axis);
      offsets[axis] =
          Arrays.stream(layout.keys(axis), 0, layout.size(axis))
              .mapToInt(key -> wanted.meets(key, key) ? 0 : -1)
              .toArray();
    }
    return with(rows.where(spreader.spread(layout, offsets), true, Scratch.NONE));
  }

  /** This batch with further columns after its own. */
  public Batch plus(List<Column> more) {
    return new Batch(layout, Stream.concat(columns.stream(), more.stream()).toList(), rows);
  }
}
