package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.math.BigDecimal;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** {@code array_cum_sum}. */
record CumulativeSum(ArrayLayout input, ArrayLayout result, Dialect dialect, Arithmetic arithmetic)
    implements Kernel {

  static Expression of(Arguments call) {
    ArrayLayout input = call.numericArray(0);
    ArrayLayout result = ArrayLayout.of(Arithmetic.sumType(input), 1);
    return call.call(
        result.type(), new CumulativeSum(input, result, call.dialect(), Arithmetic.ofSession()));
  }

  @Override
  public void apply(Frame frame) {
    Items terms = frame.cells(0, result).addAll(frame.getArray(0), input).normalize(dialect);
    Items totals = frame.cells(1, result);
    switch (terms.lane()) {
      case LONG -> {
        long total = 0;
        for (int i = 0; i < terms.size(); i++) {
          total = arithmetic.add(total, terms.longs()[i]);
          totals.addLong(total);
        }
      }
      case DOUBLE -> {
        double total = 0;
        for (int i = 0; i < terms.size(); i++) {
          total += terms.doubles()[i];
          totals.addDouble(total);
        }
      }
      case OBJECT -> {
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < terms.size(); i++) {
          total = terms.isNull(i) ? total : total.add(terms.decimal(i));
          arithmetic.append(total, totals);
        }
      }
    }
    frame.returnObject(totals.normalize(dialect).toArray());
  }
}
