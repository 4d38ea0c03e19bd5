package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;

/** {@code matmul}. A vector is one row on the left and one column on the right. */
record MatrixProduct(
    ArrayLayout left, ArrayLayout right, ArrayLayout result, Dialect dialect, Arithmetic arithmetic)
    implements Kernel {

  /** The right matrix of doubles, a Java array a row: only such loops does the JIT vectorize. */
  private static final class Rows {
    double[][] values = {};

    void load(Items matrix, int rows, int columns) {
      if (values.length != rows || (rows > 0 && values[0].length != columns)) {
        values = new double[rows][columns];
      }
      for (int row = 0; row < rows; row++) {
        System.arraycopy(matrix.doubles(), row * columns, values[row], 0, columns);
      }
    }
  }

  static Expression of(Arguments call) {
    call.numericArray(0);
    call.numericArray(1);
    ArrayLayout left = call.rank(0, 1, 2);
    ArrayLayout right = call.rank(1, 1, 2);
    ArrayLayout result = ArrayLayout.of(Arithmetic.productSumType(left, right), 2);
    return call.call(
        result.type(),
        new MatrixProduct(left, right, result, call.dialect(), Arithmetic.ofSession()));
  }

  @Override
  public void apply(Frame frame) {
    ArrayData a = frame.getArray(0);
    int[] leftShape = Shapes.of(a, left.rank());
    int[] rightShape = Shapes.of(frame.getArray(1), right.rank());
    int rows = left.rank() == 1 ? 1 : leftShape[0];
    int inner = rightShape[0];
    int columns = right.rank() == 1 ? 1 : rightShape[1];
    if (rows > 0 && leftShape[left.rank() - 1] != inner) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "Cannot multiply matrices of shapes %s and %s. The first needs as many columns as the"
              + " second has rows.",
          Shapes.describe(leftShape), Shapes.describe(rightShape));
    }
    SizeLimits.checkShape(rows, columns);
    Items b = frame.cells(0, result).addAll(frame.getArray(1), right).normalize(dialect);
    Rows doubles = frame.state(Rows.class, Rows::new);
    if (b.lane() == Kind.Lane.DOUBLE) {
      doubles.load(b, inner, columns);
    }
    int[] nullColumns = nullColumns(b, columns);
    Object[] product = new Object[rows];
    for (int i = 0; i < rows; i++) {
      Items row = frame.cells(1, result);
      row.addRange(left.rank() == 1 ? a : a.getArray(i), 0, inner, left).normalize(dialect);
      Items out = frame.cells(2, result);
      if (row.hasNulls()) {
        out.addNulls(columns);
      } else if (out.lane() == Kind.Lane.DOUBLE) {
        out.extend(columns);
        multiply(row.doubles(), doubles.values, out.doubles(), columns);
        for (int column : nullColumns) {
          out.setNull(column);
        }
      } else {
        multiplyExactly(row, b, columns, nullColumns, out);
      }
      product[i] = out.normalize(dialect).toArray();
    }
    frame.returnObject(new GenericArrayData(product));
  }

  private static int[] nullColumns(Items matrix, int columns) {
    if (!matrix.hasNulls()) {
      return new int[0];
    }
    return IntStream.range(0, matrix.size())
        .filter(matrix::isNull)
        .map(cell -> cell % columns)
        .distinct()
        .sorted()
        .toArray();
  }

  /** Takes four rows a pass to save loads and stores; terms are still added in their order. */
  private static void multiply(double[] row, double[][] matrix, double[] out, int columns) {
    Arrays.fill(out, 0, columns, 0);
    int k = 0;
    for (; k < matrix.length - 3; k += 4) {
      double a0 = row[k];
      double a1 = row[k + 1];
      double a2 = row[k + 2];
      double a3 = row[k + 3];
      double[] b0 = matrix[k];
      double[] b1 = matrix[k + 1];
      double[] b2 = matrix[k + 2];
      double[] b3 = matrix[k + 3];
      for (int j = 0; j < columns; j++) {
        out[j] = out[j] + a0 * b0[j] + a1 * b1[j] + a2 * b2[j] + a3 * b3[j];
      }
    }
    for (; k < matrix.length; k++) {
      for (int j = 0; j < columns; j++) {
        out[j] += row[k] * matrix[k][j];
      }
    }
  }

  private void multiplyExactly(Items row, Items matrix, int columns, int[] nullColumns, Items out) {
    for (int column = 0; column < columns; column++) {
      if (row.size() == 0) {
        out.addLong(0);
      } else if (Arrays.binarySearch(nullColumns, column) >= 0) {
        out.addNull();
      } else {
        ProductSum sum = new ProductSum(arithmetic);
        sum.add(row, matrix, column, columns);
        sum.appendTo(out);
      }
    }
  }
}
