package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/**
 * {@code l2price}.
 *
 * @param sizes the layout of the second argument, which is a scalar if the levels come in pairs
 */
record BookPrice(ArrayLayout sizes, ArrayLayout prices, Dialect dialect) implements Kernel {
  private static final ArrayLayout DOUBLES = ArrayLayout.of(DataTypes.DoubleType, 1);

  /** Rounding must not make a book that holds exactly the target look too thin. */
  private static final double SLACK = 1e-14;

  static Expression of(Arguments call) {
    call.number(0);
    if (call.count() == 3 && call.layout(1).rank() + call.layout(2).rank() > 0) {
      Kernel kernel = new BookPrice(call.numericVector(1), call.numericVector(2), call.dialect());
      return call.call(DataTypes.DoubleType, kernel);
    }
    if (call.count() % 2 == 0) {
      throw ErrorClass.WRONG_ARGUMENT_COUNT.atAnalysis(
          "%s needs a price after each size, but has %d arguments.", call.name(), call.count());
    }
    for (int i = 1; i < call.count(); i++) {
      call.number(i);
    }
    return call.call(
        DataTypes.DoubleType, new BookPrice(call.layout(1), call.layout(2), call.dialect()));
  }

  @Override
  public boolean acceptsNull(int argument) {
    return argument > 0 && sizes.rank() == 0;
  }

  @Override
  public void apply(Frame frame) {
    Items size = frame.cells(0, DOUBLES);
    Items price = frame.cells(1, DOUBLES);
    if (sizes.rank() == 0) {
      for (int i = 1; i < frame.count(); i += 2) {
        frame.addTo(size, i);
        frame.addTo(price, i + 1);
      }
    } else {
      size.addAll(frame.getArray(1), sizes);
      price.addAll(frame.getArray(2), prices);
    }
    if (size.size() != price.size()) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "The sizes have shape [%d] and the prices [%d]. Give one price for each size.",
          size.size(), price.size());
    }
    size.normalize(dialect);
    price.normalize(dialect);
    double target = frame.getDouble(0);
    double remaining = target;
    double cost = 0;
    for (int level = 0;
        level < size.size() && !size.isNull(level) && !price.isNull(level);
        level++) {
      double available = size.doubles()[level];
      double unitPrice = price.doubles()[level];
      if (target <= 0 || remaining <= available + SLACK * target) {
        frame.returnDouble(target <= 0 ? unitPrice : (cost + remaining * unitPrice) / target);
        return;
      }
      cost += available * unitPrice;
      remaining -= available;
    }
  }
}
