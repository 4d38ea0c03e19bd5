package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import java.util.Arrays;

/** A division of doubles, or a remainder of longs. */
final class Quotient implements Op.Strict {
  private static final double[] ZEROS = new double[Program.CHUNK];

  private final boolean fails;
  private final double[] residues = new double[Program.CHUNK];

  /** Takes whether a divisor of zero is an error rather than NULL. */
  Quotient(boolean fails) {
    this.fails = fails;
  }

  @Override
  public boolean mayDoubt() {
    return fails;
  }

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    if (out.isFloating()) {
      Floats.DIVIDE.compute(in, out, count);
      // Only what is not finite differs from itself, which vector instructions find quickly.
      Floats.SUBTRACT.apply(out.doubles, out.doubles, residues, count);
      int first = Arrays.mismatch(residues, 0, count, ZEROS, 0, count);
      double[] divisors = in[1].doubles;
      for (int row = first; first >= 0 && row < count; row++) {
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
