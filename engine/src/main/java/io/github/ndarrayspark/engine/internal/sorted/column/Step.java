package io.github.ndarrayspark.engine.internal.sorted.column;

import java.io.Serializable;
import java.util.function.Supplier;

/** One operator of a pipeline, as it is sent to tasks. Equal steps do the same. */
public interface Step extends Serializable {
  /** Starts on its input, which gives the same rows every time it is opened. */
  RowBlocks open(Supplier<RowBlocks> input);

  /** For EXPLAIN. */
  String describe();
}
