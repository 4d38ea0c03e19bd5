package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;

/**
 * {@code array_build}.
 *
 * @param vectors for each argument, whether it is a vector
 */
record Build(ArrayLayout result, List<Boolean> vectors, Dialect dialect) implements Kernel {
  private static final int SIZE = 1;
  private static final int FIRST_FILLER = 2;

  static Expression of(Arguments call) {
    long rows = call.constantInteger(0);
    if (rows != call.count() - FIRST_FILLER) {
      throw ErrorClass.WRONG_ARGUMENT_COUNT.atAnalysis(
          "%s is asked for %d row(s) but has %d filler(s). Give one filler for each row.",
          call.name(), rows, call.count() - FIRST_FILLER);
    }
    if (call.rank(SIZE, 0, 1).rank() == 0) {
      call.integer(SIZE);
      if (call.get(SIZE).foldable() && Foldables.valueOf(call.get(SIZE)) instanceof Number size) {
        checkSize((int) rows, size.longValue());
      }
    }
    int[] fillers = IntStream.range(FIRST_FILLER, call.count()).toArray();
    ArrayLayout result = ArrayLayout.of(call.commonElement(fillers), rows == 1 ? 1 : 2);
    boolean doubles = call.dialect().constructor() == Dialect.Constructor.RECTANGULAR_DOUBLE;
    if (result.isUntyped() || (doubles && result.isNumeric())) {
      result = result.withElement(DataTypes.DoubleType);
    }
    for (int filler : fillers) {
      call.rank(filler, 0, 1);
      call.castElements(filler, result.element());
    }
    List<Boolean> vectors =
        IntStream.range(0, call.count()).mapToObj(i -> call.layout(i).rank() == 1).toList();
    return call.call(result.type(), new Build(result, vectors, call.dialect()));
  }

  private static int checkSize(int rows, long size) {
    if (size < 0) {
      throw ErrorClass.INVALID_ARGUMENT.atRuntime(
          "Cannot build an array of length %d. Give a size of 0 or more.", size);
    }
    SizeLimits.checkShape(rows, SizeLimits.checkSize(size));
    return (int) size;
  }

  @Override
  public boolean acceptsNull(int argument) {
    return argument >= FIRST_FILLER;
  }

  @Override
  public void apply(Frame frame) {
    int rows = frame.count() - FIRST_FILLER;
    int size =
        checkSize(
            rows, vectors.get(SIZE) ? frame.getArray(SIZE).numElements() : frame.getLong(SIZE));
    Items out = frame.cells(0, result).reserve(rows * size);
    for (int filler = FIRST_FILLER; filler < frame.count(); filler++) {
      if (vectors.get(filler) && !frame.isNull(filler)) {
        ArrayData vector = frame.getArray(filler);
        int copied = Math.min(size, vector.numElements());
        out.addRange(vector, 0, copied, result).addNulls(size - copied);
      } else {
        for (int i = 0; i < size; i++) {
          frame.addTo(out, filler);
        }
      }
    }
    out.normalize(dialect);
    frame.returnObject(rows == 1 ? out.toArray() : out.toArray(new int[] {rows, size}));
  }
}
