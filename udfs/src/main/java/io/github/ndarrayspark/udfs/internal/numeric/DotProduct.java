package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** {@code dot_product}. */
record DotProduct(
    ArrayLayout left, ArrayLayout right, ArrayLayout result, Dialect dialect, Arithmetic arithmetic)
    implements Kernel {

  static Expression of(Arguments call) {
    ArrayLayout left = call.numeric(0);
    ArrayLayout right = left.rank() == 0 ? call.numericArray(1) : call.numeric(1);
    if (left.rank() > 0 && right.rank() > 0) {
      call.rank(1, left.rank(), left.rank());
    }
    ArrayLayout result = ArrayLayout.of(Arithmetic.productSumType(left, right));
    Kernel kernel = new DotProduct(left, right, result, call.dialect(), Arithmetic.ofSession());
    return Fusion.dotProduct(call, result).orElseGet(() -> call.call(result.type(), kernel));
  }

  @Override
  public void apply(Frame frame) {
    ProductSum sum = new ProductSum(arithmetic);
    if (left.rank() == 0 || right.rank() == 0) {
      int scalar = left.rank() == 0 ? 0 : 1;
      Items elements =
          frame.cells(0, result).addAll(frame.getArray(1 - scalar), scalar == 0 ? right : left);
      Items factor = frame.addTo(frame.cells(1, result), scalar);
      sum.add(elements.normalize(dialect), factor.normalize(dialect), 0, 0);
    } else {
      add(frame.getArray(0), frame.getArray(1), left.rank(), frame, sum);
    }
    Items out = frame.cells(0, result);
    sum.appendTo(out);
    frame.returnCell(out.normalize(dialect), 0);
  }

  private void add(ArrayData a, ArrayData b, int rank, Frame frame, ProductSum sum) {
    int length = a.numElements();
    if (length != b.numElements()) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "A dot product needs equal shapes, but they are %s and %s."
              + " To broadcast, write array_sum(a * b).",
          Shapes.describe(Shapes.of(frame.getArray(0), left.rank())),
          Shapes.describe(Shapes.of(frame.getArray(1), right.rank())));
    }
    if (rank == 1) {
      sum.add(
          frame.cells(0, result).addRange(a, 0, length, left).normalize(dialect),
          frame.cells(1, result).addRange(b, 0, length, right).normalize(dialect),
          0,
          1);
      return;
    }
    for (int i = 0; i < length; i++) {
      if (!a.isNullAt(i) && !b.isNullAt(i)) {
        add(a.getArray(i), b.getArray(i), rank - 1, frame, sum);
      }
    }
  }
}
