package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.engine.internal.batch.Column;

/** What generated loops extend. They are public only so that generated code can reach them. */
public abstract class Loop {
  /**
   * Visits some cells.
   *
   * @param rows their positions, or null for the first so many
   * @param state the arrays that the loop writes, as its maker laid them out
   */
  public abstract int run(Column[] inputs, int[] rows, int count, Object[] state);
}
