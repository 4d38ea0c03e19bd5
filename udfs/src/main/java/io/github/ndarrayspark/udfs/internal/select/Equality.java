package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Equality of whole arrays, whatever their ranks and shapes. */
public final class Equality {
  /** How far apart two doubles may be for QuestDB to call them equal. */
  public static final double TOLERANCE = 1e-10;

  private Equality() {}

  /** {@code left = right} for two resolved arrays. Arrays of different ranks are unequal. */
  public static Expression of(Expression left, Expression right, Dialect dialect) {
    Arguments sides = new Arguments("=", List.of(left, right), dialect);
    boolean sameRank = sides.array(0).rank() == sides.array(1).rank();
    DataType element = sides.commonElement(0, 1);
    ArrayLayout layout = sides.castElements(0, element);
    sides.castElements(1, element);
    boolean loose = dialect.looseEquality() && layout.kind().lane() == Kind.Lane.DOUBLE;
    if (sameRank && !loose) {
      return new EqualTo(sides.get(0), sides.get(1));
    }
    return sides.call(DataTypes.BooleanType, new Equal(layout, sameRank, loose, dialect));
  }

  private record Equal(ArrayLayout layout, boolean sameRank, boolean loose, Dialect dialect)
      implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return loose;
    }

    @Override
    public void apply(Frame frame) {
      if (frame.isNull(0) || frame.isNull(1)) {
        frame.returnBoolean(frame.isNull(0) && frame.isNull(1));
      } else {
        frame.returnBoolean(
            sameRank && close(frame.getArray(0), frame.getArray(1), layout.rank(), frame));
      }
    }

    private boolean close(ArrayData left, ArrayData right, int rank, Frame frame) {
      int length = left.numElements();
      if (length != right.numElements()) {
        return false;
      }
      if (rank == 1) {
        return close(
            frame.cells(0, layout).addRange(left, 0, length, layout).normalize(dialect),
            frame.cells(1, layout).addRange(right, 0, length, layout).normalize(dialect));
      }
      for (int i = 0; i < length; i++) {
        if (left.isNullAt(i) != right.isNullAt(i)
            || (!left.isNullAt(i)
                && !close(left.getArray(i), right.getArray(i), rank - 1, frame))) {
          return false;
        }
      }
      return true;
    }

    private static boolean close(Items left, Items right) {
      for (int i = 0; i < left.size(); i++) {
        if (left.isNull(i) != right.isNull(i)
            || Math.abs(left.doubles()[i] - right.doubles()[i]) > TOLERANCE) {
          return false;
        }
      }
      return true;
    }

    @Override
    public String sql(String name, List<String> arguments) {
      return "(" + arguments.get(0) + " = " + arguments.get(1) + ")";
    }
  }
}
