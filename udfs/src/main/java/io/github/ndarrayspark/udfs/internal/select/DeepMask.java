package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;

/**
 * {@code a[mask]} for a mask over several axes, which become one as in NumPy.
 *
 * @param items what the mask chooses among, under the mask's rank
 */
record DeepMask(ArrayLayout items) implements Kernel {
  static Expression of(Expression array, Expression mask) {
    ArrayLayout input = ArrayLayout.of(array.dataType());
    int depth = ArrayLayout.of(mask.dataType()).rank();
    ArrayLayout items = ArrayLayout.of(input.withRank(input.rank() - depth).type(), depth);
    return new Call("select", items.withRank(1).type(), new DeepMask(items), List.of(array, mask));
  }

  @Override
  public void apply(Frame frame) {
    Items chosen = frame.cells(0, items);
    choose(frame.getArray(0), frame.getArray(1), 1, chosen);
    frame.returnObject(chosen.toArray());
  }

  private void choose(ArrayData array, ArrayData mask, int axis, Items chosen) {
    if (array.numElements() != mask.numElements()) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "On axis %d the mask has shape [%d], but the array has shape [%d]. Make them equal.",
          axis, mask.numElements(), array.numElements());
    }
    for (int i = 0; i < mask.numElements(); i++) {
      if (mask.isNullAt(i)) {
        continue;
      }
      if (axis < items.rank()) {
        if (!array.isNullAt(i)) {
          choose(array.getArray(i), mask.getArray(i), axis + 1, chosen);
        }
      } else if (mask.getBoolean(i)) {
        chosen.add(array, i, items);
      }
    }
  }

  @Override
  public String sql(String name, List<String> arguments) {
    return arguments.get(0) + "[" + arguments.get(1) + "]";
  }
}
