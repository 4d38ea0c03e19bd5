package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Turns a vector of doubles into positions, for dialects in which {@code ARRAY[1, 2]} is one. */
record WholeNumbers(ArrayLayout input) implements Kernel {
  static Expression of(Expression doubles) {
    Kernel kernel = new WholeNumbers(ArrayLayout.of(doubles.dataType()));
    return new Call("positions", RowSelectors.POSITIONS.type(), kernel, List.of(doubles));
  }

  @Override
  public void apply(Frame frame) {
    Items doubles = frame.cells(0, input).addAll(frame.getArray(0), input);
    Items positions = frame.cells(1, RowSelectors.POSITIONS);
    for (int i = 0; i < doubles.size(); i++) {
      double value = doubles.doubles()[i];
      if (doubles.isNull(i) || !Double.isFinite(value)) {
        positions.addNull();
      } else if (value == Math.rint(value)) {
        positions.addLong((long) value);
      } else {
        throw ErrorClass.INVALID_INDEX.atRuntime(
            "The index %s is not a whole number. Round it.", value);
      }
    }
    frame.returnObject(positions.toArray());
  }

  @Override
  public String sql(String name, List<String> arguments) {
    return arguments.get(0);
  }
}
