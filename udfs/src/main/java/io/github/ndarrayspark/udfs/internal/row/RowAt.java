package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;

/** The four forms of {@code rowAt}. A position outside the row, -1 included, gives NULL. */
final class RowAt {
  private static final ArrayLayout POSITIONS = ArrayLayout.of(DataTypes.IntegerType, 1);

  private RowAt() {}

  static Expression build(Arguments arguments) {
    if (arguments.count() == 1) {
      ArrayLayout flags = RowArguments.vector(arguments, 0);
      if (flags.kind() != Kind.BOOLEAN && !flags.isUntyped()) {
        throw arguments.wrongType(0, "an array of booleans when it stands alone");
      }
      return arguments.call(POSITIONS.type(), new TruePositions());
    }
    ArrayLayout row = RowArguments.items(arguments, 0);
    ArrayLayout selector = arguments.rank(1, 0, 1);
    if (selector.rank() == 0) {
      arguments.integer(1);
      return arguments.call(row.element(), new One(row));
    }
    if (selector.kind() == Kind.BOOLEAN) {
      return arguments.call(row.type(), new Flagged(row));
    }
    if (selector.isUntyped()) {
      selector = arguments.castElements(1, DataTypes.IntegerType);
    } else if (!selector.isIntegral()) {
      throw arguments.wrongType(1, "an integer, or an array of integers or booleans");
    }
    return arguments.call(row.type(), new Many(row, selector));
  }

  private static boolean isTrue(ArrayData flags, int index) {
    return !flags.isNullAt(index) && flags.getBoolean(index);
  }

  private record One(ArrayLayout layout) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData row = frame.getArray(0);
      long position = frame.getLong(1);
      if (position >= 0 && position < row.numElements()) {
        Items cell = frame.cells(0, layout);
        cell.add(row, (int) position, layout);
        frame.returnCell(cell, 0);
      }
    }
  }

  private record Many(ArrayLayout layout, ArrayLayout indexes) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 0;
    }

    @Override
    public void apply(Frame frame) {
      ArrayData row = frame.getArray(0);
      int length = row == null ? 0 : row.numElements();
      Items positions = RowArguments.read(frame, 1, indexes);
      Items result = frame.cells(0, layout);
      for (int i = 0; i < positions.size(); i++) {
        long position = positions.longs()[i];
        if (positions.isNull(i) || position < 0 || position >= length) {
          result.addNull();
        } else {
          result.add(row, (int) position, layout);
        }
      }
      frame.returnObject(result.toArray());
    }
  }

  private record Flagged(ArrayLayout layout) implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData row = frame.getArray(0);
      ArrayData flags = frame.getArray(1);
      RowArguments.checkLengths("rowAt", row.numElements(), flags.numElements());
      Items result = frame.cells(0, layout);
      for (int i = 0; i < row.numElements(); i++) {
        if (isTrue(flags, i)) {
          result.add(row, i, layout);
        }
      }
      frame.returnObject(result.toArray());
    }
  }

  private record TruePositions() implements Kernel {
    @Override
    public void apply(Frame frame) {
      ArrayData flags = frame.getArray(0);
      Items result = frame.cells(0, POSITIONS);
      for (int i = 0; i < flags.numElements(); i++) {
        if (isTrue(flags, i)) {
          result.addLong(i);
        }
      }
      frame.returnObject(result.toArray());
    }
  }
}
