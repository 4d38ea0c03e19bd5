package io.github.ndarrayspark.extensions.internal.tvf;

/** How Spark's dynamic pruning names the join key that it takes. */
final class PruningShim {
  private PruningShim() {}

  static Object keyIndex(int index) {
    return index;
  }
}
