package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/** Functions that read or change an array's shape, keeping its elements in order. */
final class Reshaping {
  private static final ArrayLayout INTEGERS = ArrayLayout.of(DataTypes.IntegerType, 1);

  private Reshaping() {}

  static Expression flatten(Arguments call) {
    ArrayLayout input = call.array(0);
    return call.call(input.withRank(1).type(), new Flatten(input, call.dialect()));
  }

  static Expression reshape(Arguments call) {
    ArrayLayout input = call.array(0);
    for (int i = 1; i < call.count(); i++) {
      call.integer(i);
    }
    ArrayLayout result = input.withRank(SizeLimits.checkRank(call.count() - 1));
    return call.call(result.type(), new Reshape(input, call.dialect()));
  }

  static Expression shape(Arguments call) {
    return call.call(INTEGERS.type(), new Shape(call.array(0).rank()));
  }

  static Expression length(Arguments call) {
    AxisLength kernel = new AxisLength(call.array(0).rank());
    call.integer(1);
    if (call.get(1).foldable()) {
      kernel.check(call.constantInteger(1));
    }
    return call.call(DataTypes.IntegerType, kernel);
  }

  private record Flatten(ArrayLayout input, Dialect dialect) implements Kernel {
    @Override
    public void apply(Frame frame) {
      frame.returnObject(
          frame.cells(0, input).addAll(frame.getArray(0), input).normalize(dialect).toArray());
    }
  }

  private record Reshape(ArrayLayout input, Dialect dialect) implements Kernel {
    @Override
    public void apply(Frame frame) {
      int[] from = Shapes.of(frame.getArray(0), input.rank());
      int size = Shapes.size(from, 0, from.length);
      long[] asked = new long[frame.count() - 1];
      Arrays.setAll(asked, axis -> frame.getLong(axis + 1));
      int[] to = new int[asked.length];
      int inferred = -1;
      double known = 1; // Exact as far as it matters, and free of overflow.
      for (int axis = 0; axis < to.length; axis++) {
        if (asked[axis] == -1 && inferred < 0) {
          inferred = axis;
        } else if (asked[axis] < 0 || asked[axis] > Integer.MAX_VALUE) {
          throw mismatch(from, asked);
        } else {
          to[axis] = (int) asked[axis];
          known *= to[axis];
        }
      }
      if (inferred >= 0) {
        to[inferred] = (int) (size / known);
      }
      if (inferred < 0 ? known != size : known == 0 || known * to[inferred] != size) {
        throw mismatch(from, asked);
      }
      if (size == 0) {
        SizeLimits.checkShape(to);
      }
      frame.returnObject(
          frame.cells(0, input).addAll(frame.getArray(0), input).normalize(dialect).toArray(to));
    }

    private static ArrayFunctionException mismatch(int[] from, long[] to) {
      return ErrorClass.SHAPE_MISMATCH.atRuntime(
          "Cannot reshape %s to %s. The lengths must multiply to the number of elements;"
              + " one of them may be -1 to have it worked out.",
          Shapes.describe(from), Arrays.toString(to));
    }
  }

  private record Shape(int rank) implements Kernel {
    @Override
    public void apply(Frame frame) {
      Items lengths = frame.cells(0, INTEGERS);
      for (int length : Shapes.of(frame.getArray(0), rank)) {
        lengths.addLong(length);
      }
      frame.returnObject(lengths.toArray());
    }
  }

  private record AxisLength(int rank) implements Kernel {
    int check(long axis) {
      if (axis < 1 || axis > rank) {
        throw ErrorClass.INVALID_ARGUMENT.atRuntime(
            "An array of rank %d has no axis %d. Count axes from 1.", rank, axis);
      }
      return (int) axis;
    }

    @Override
    public void apply(Frame frame) {
      int axis = check(frame.getLong(1));
      frame.returnLong(Shapes.of(frame.getArray(0), axis)[axis - 1]);
    }
  }
}
