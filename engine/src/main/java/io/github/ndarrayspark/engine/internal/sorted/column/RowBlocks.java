package io.github.ndarrayspark.engine.internal.sorted.column;

/** The batches of one task, in order. */
@FunctionalInterface
public interface RowBlocks {
  /** The next batch, or null after the last and ever after. */
  RowBlock next();
}
