package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/** Integer arithmetic whose rows are in doubt where the result does not fit so many bits. */
record Checked(Longs operation, int bits) implements Op.Strict {
  @Override
  public boolean mayDoubt() {
    return true;
  }

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    operation.compute(in, out, count);
    long[] a = in[0].longs;
    long[] b = in[1].longs;
    int safe = operation == Longs.MULTIPLY ? Integer.SIZE : Long.SIZE - 1;
    if (bits < Long.SIZE
        ? allFit(out.longs, bits, count)
        : allFit(a, safe, count) && allFit(b, safe, count)) {
      return;
    }
    for (int row = 0; row < count; row++) {
      if (overflows(a[row], b[row], out.longs[row])) {
        Op.doubt(out, row);
      }
    }
  }

  private boolean overflows(long a, long b, long result) {
    if (bits < Long.SIZE) {
      return (result << -bits >> -bits) != result;
    }
    return switch (operation) {
      case ADD -> ((a ^ result) & (b ^ result)) < 0;
      case SUBTRACT -> ((a ^ b) & (a ^ result)) < 0;
      default -> Math.multiplyHigh(a, b) != result >> 63;
    };
  }

  private static boolean allFit(long[] values, int bits, int count) {
    long half = 1L << (bits - 1);
    long seen = 0;
    for (int i = 0; i < count; i++) {
      seen |= values[i] + half;
    }
    return seen >>> bits == 0;
  }
}
