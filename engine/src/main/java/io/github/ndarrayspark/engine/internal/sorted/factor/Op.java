package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/** One loop over lanes. Equal operations on the same inputs are run once. */
interface Op {
  /** Fills the first {@code count} values of a cleared lane, which is none of the inputs. */
  void run(Lane[] in, Lane out, int count);

  /** Whether it can put a row in doubt that no input has. */
  default boolean mayDoubt() {
    return false;
  }

  /** An operation that is NULL, or in doubt, wherever an input is. */
  interface Strict extends Op {
    /** Fills in the values. NULLs are marked already, and it may mark more. */
    void compute(Lane[] in, Lane out, int count);

    @Override
    default void run(Lane[] in, Lane out, int count) {
      for (Lane input : in) {
        out.nulls.add(input.nulls, count, 0);
        out.doubts.add(input.doubts, count, 0);
      }
      compute(in, out, count);
    }
  }

  /** Leaves a row to Spark, unless it is NULL anyway. */
  static void doubt(Lane out, int row) {
    if (!out.nulls.get(row)) {
      out.doubts.set(row);
    }
  }
}
