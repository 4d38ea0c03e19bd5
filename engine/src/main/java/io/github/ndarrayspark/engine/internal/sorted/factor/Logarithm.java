package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/**
 * Spark's natural logarithm, NULL from zero down. Before Java 21 that is a call into native code,
 * and prices and sizes repeat, so recent answers are remembered.
 */
final class Logarithm implements Op.Strict {
  private static final int SLOT_BITS = 12;
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  /** Zero in an empty slot, which is no argument. */
  private final double[] arguments = new double[1 << SLOT_BITS];

  private final double[] answers = new double[1 << SLOT_BITS];

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    for (int row = 0; row < count; row++) {
      double x = in[0].doubles[row];
      if (x <= 0) {
        out.nulls.set(row);
        continue;
      }
      int slot = (int) ((Double.doubleToRawLongBits(x) * SPREAD) >>> -SLOT_BITS);
      if (arguments[slot] != x) {
        arguments[slot] = x;
        answers[slot] = StrictMath.log(x);
      }
      out.doubles[row] = answers[slot];
    }
  }
}
