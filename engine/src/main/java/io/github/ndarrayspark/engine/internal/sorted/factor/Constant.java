package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import java.util.Arrays;

/**
 * The same in every row.
 *
 * @param bits a long, or the bits of a double
 */
record Constant(long bits, boolean isNull, boolean isInDoubt) implements Op {
  @Override
  public boolean mayDoubt() {
    return isInDoubt;
  }

  @Override
  public void run(Lane[] in, Lane out, int count) {
    if (out.isFloating()) {
      Arrays.fill(out.doubles, 0, count, Double.longBitsToDouble(bits));
    } else {
      Arrays.fill(out.longs, 0, count, bits);
    }
    out.nulls.setRange(0, isNull ? count : 0);
    out.doubts.setRange(0, isInDoubt ? count : 0);
  }
}
