package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Makes rows by joining columns, or by cutting a flat vector. */
final class ArrayVectors {
  private ArrayVectors() {}

  static Expression join(Arguments arguments) {
    DataType element = arguments.commonElement(IntStream.range(0, arguments.count()).toArray());
    BitSet vectors = new BitSet();
    for (int i = 0; i < arguments.count(); i++) {
      arguments.rank(i, 0, 1);
      vectors.set(i, arguments.castElements(i, element).rank() == 1);
    }
    ArrayLayout layout = ArrayLayout.of(element, 1);
    return arguments.call(layout.type(), new Join(layout, vectors));
  }

  static Expression cut(Arguments arguments) {
    ArrayLayout ends = RowArguments.vector(arguments, 0);
    if (ends.isUntyped()) {
      ends = arguments.castElements(0, DataTypes.IntegerType);
    } else if (!ends.isIntegral()) {
      throw arguments.wrongType(0, "an array of integers");
    }
    ArrayLayout values = RowArguments.items(arguments, 1);
    return arguments.call(values.withRank(2).type(), new Cut(ends, values));
  }

  private record Join(ArrayLayout layout, BitSet vectors) implements Kernel {
    /** A NULL array has no known length, so the columns after it would land in the wrong place. */
    @Override
    public boolean acceptsNull(int argument) {
      return !vectors.get(argument);
    }

    @Override
    public void apply(Frame frame) {
      Items row = frame.cells(0, layout);
      for (int i = 0; i < frame.count(); i++) {
        if (vectors.get(i)) {
          row.addAll(frame.getArray(i), layout);
        } else {
          frame.addTo(row, i);
        }
      }
      frame.returnObject(row.toArray());
    }
  }

  private record Cut(ArrayLayout offsets, ArrayLayout layout) implements Kernel {
    @Override
    public void apply(Frame frame) {
      Items ends = RowArguments.read(frame, 0, offsets);
      Items values = RowArguments.read(frame, 1, layout);
      Object[] rows = new Object[ends.size()];
      int start = 0;
      for (int i = 0; i < rows.length; i++) {
        long end = ends.longs()[i];
        if (end <= start || end > values.size()) {
          throw ErrorClass.INVALID_ARGUMENT.atRuntime(
              "The ends of arrayVector must rise strictly from 0 to at most %d, the number of"
                  + " values, but %s follows %d.",
              values.size(), ends.isNull(i) ? "NULL" : Long.toString(end), start);
        }
        rows[i] = values.toArray(start, (int) end);
        start = (int) end;
      }
      frame.returnObject(new GenericArrayData(rows));
    }
  }
}
