package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;

/** How Spark's dynamic pruning names the join key that it takes. */
final class PruningShim {
  private PruningShim() {}

  static Object keyIndex(int index) {
    return Scala.seq(List.of(index));
  }
}
