package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/**
 * A division of doubles, or a remainder of longs.
 *
 * @param fails whether a divisor of zero is an error rather than NULL
 */
record Quotient(boolean fails) implements Op.Strict {
  @Override
  public boolean mayDoubt() {
    return fails;
  }

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    if (out.isFloating()) {
      Floats.DIVIDE.compute(in, out, count);
      double[] divisors = in[1].doubles;
      for (int row = 0; row < count; row++) {
        if (divisors[row] == 0) {
          refuse(out, row);
        }
      }
      return;
    }
    for (int row = 0; row < count; row++) {
      if (in[1].longs[row] == 0) {
        refuse(out, row);
      } else {
        out.longs[row] = in[0].longs[row] % in[1].longs[row];
      }
    }
  }

  private void refuse(Lane out, int row) {
    if (fails) {
      Op.doubt(out, row);
    } else {
      out.nulls.set(row);
    }
  }
}
