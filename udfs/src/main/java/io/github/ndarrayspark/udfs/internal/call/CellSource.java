package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.cell.Cells;
import java.util.function.Consumer;

/** A kernel that can hand the elements of its result to a reduction without building the array. */
public interface CellSource extends Kernel {
  /**
   * Gives the result's elements to {@code sink} in row-major order, in batches of any size that
   * have the result's element type. The sink may change a batch, and does not keep it.
   *
   * @return false if the result is a NULL array
   */
  boolean stream(Frame frame, Consumer<Cells> sink);
}
