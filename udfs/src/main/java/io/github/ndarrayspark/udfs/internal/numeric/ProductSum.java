package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.math.BigDecimal;

/** A running sum of pairwise products. Pairs with a NULL are left out. */
final class ProductSum {
  private final Arithmetic arithmetic;
  private boolean anyPair;
  private long longTotal;
  private double doubleTotal;
  private BigDecimal decimalTotal = BigDecimal.ZERO;

  ProductSum(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  /** Pairs each left cell with the right one at {@code start + step * index}. */
  void add(Items left, Items right, int start, int step) {
    for (int i = 0, j = start; i < left.size(); i++, j += step) {
      if (left.isNull(i) || right.isNull(j)) {
        continue;
      }
      anyPair = true;
      switch (left.lane()) {
        case LONG ->
            longTotal =
                arithmetic.add(longTotal, arithmetic.multiply(left.longs()[i], right.longs()[j]));
        case DOUBLE -> doubleTotal += left.doubles()[i] * right.doubles()[j];
        case OBJECT -> decimalTotal = decimalTotal.add(left.decimal(i).multiply(right.decimal(j)));
      }
    }
  }

  /** Appends the sum, or NULL if there was no pair. */
  void appendTo(Items out) {
    if (!anyPair) {
      out.addNull();
      return;
    }
    switch (out.lane()) {
      case LONG -> out.addLong(longTotal);
      case DOUBLE -> out.addDouble(doubleTotal);
      case OBJECT -> arithmetic.append(decimalTotal, out);
    }
  }
}
