package io.github.ndarrayspark.engine.internal.store;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** Cells that a task holds, each in a numbered slot. */
public interface Store {
  int slots();

  /** The values by slot. */
  List<Vector> columns();

  /** All the cells, with the number of each one's slot as a last column. */
  Batches cells();

  /** The columns of some cells from their slots, which may be negative if there are gaps. */
  default List<Column> at(int[] slots, boolean hasGaps) {
    return columns().stream().map(values -> new Column(values, slots, hasGaps)).toList();
  }

  /** A batch of {@link #cells}. */
  default Batch batch(Layout layout, int[] slots) {
    return Batch.whole(layout, at(slots, false))
        .plus(List.of(Column.of(new IntVector(DType.INT32, slots, layout.length(), null))));
  }
}
