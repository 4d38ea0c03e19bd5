package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/**
 * {@code rowQuantile} and {@code rowMedian}. NaN is the greatest value, as in Spark.
 *
 * @param inputs the arguments that form the row. One more is the fraction, which is otherwise half.
 */
record RowQuantile(List<ArrayLayout> inputs, Dialect dialect) implements Kernel {
  private static final ArrayLayout DOUBLES = ArrayLayout.of(DataTypes.DoubleType, 1);

  static Expression median(Arguments call) {
    List<ArrayLayout> inputs = new ArrayList<>();
    for (int i = 0; i < call.count(); i++) {
      call.numeric(i);
      inputs.add(call.rank(i, 0, 1));
    }
    return call.call(DataTypes.DoubleType, new RowQuantile(List.copyOf(inputs), call.dialect()));
  }

  static Expression quantile(Arguments call) {
    ArrayLayout input = call.numericVector(0);
    call.number(1);
    return call.call(DataTypes.DoubleType, new RowQuantile(List.of(input), call.dialect()));
  }

  @Override
  public boolean acceptsNull(int argument) {
    return argument < inputs.size();
  }

  @Override
  public void apply(Frame frame) {
    double fraction = frame.count() > inputs.size() ? frame.getDouble(inputs.size()) : 0.5;
    if (!(fraction >= 0 && fraction <= 1)) {
      throw ErrorClass.INVALID_ARGUMENT.atRuntime(
          "There is no quantile %s. Give a fraction from 0 to 1.", fraction);
    }
    Items cells = frame.cells(0, DOUBLES);
    for (int i = 0; i < inputs.size(); i++) {
      if (inputs.get(i).rank() == 0) {
        frame.addTo(cells, i);
      } else if (!frame.isNull(i)) {
        cells.addAll(frame.getArray(i), inputs.get(i));
      }
    }
    double[] values = cells.normalize(dialect).doubles();
    int count = 0;
    for (int i = 0; i < cells.size(); i++) {
      if (!cells.isNull(i)) {
        values[count++] = values[i];
      }
    }
    if (count > 0) {
      Arrays.sort(values, 0, count);
      double position = fraction * (count - 1);
      double below = values[(int) position];
      double above = values[(int) Math.ceil(position)];
      double share = position % 1;
      frame.returnDouble(
          below == above || share == 0 ? below : (1 - share) * below + share * above);
    }
  }
}
