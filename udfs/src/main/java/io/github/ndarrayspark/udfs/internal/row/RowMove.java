package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;

/**
 * Shifts the elements of a row to the right, filling with NULL.
 *
 * @param steps the distance, unless a second argument gives it
 */
record RowMove(ArrayLayout layout, int steps) implements Kernel {
  static Expression build(Arguments arguments, int steps) {
    ArrayLayout layout = RowArguments.items(arguments, 0);
    if (arguments.count() > 1) {
      arguments.integer(1);
    }
    return arguments.call(layout.type(), new RowMove(layout, steps));
  }

  @Override
  public void apply(Frame frame) {
    ArrayData row = frame.getArray(0);
    int length = row.numElements();
    long distance = frame.count() > 1 ? frame.getLong(1) : steps;
    int right = (int) Math.min(length, Math.max(distance, 0));
    int left = (int) -Math.max(-length, Math.min(distance, 0));
    Items result = frame.cells(0, layout);
    result.addNulls(right);
    result.addRange(row, left, length - right, layout).addNulls(left);
    frame.returnObject(result.toArray());
  }
}
