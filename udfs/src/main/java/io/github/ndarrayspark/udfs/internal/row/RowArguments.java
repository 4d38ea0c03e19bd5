package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** What the row functions share: checking that an argument is a row, and reading it. */
final class RowArguments {
  private RowArguments() {}

  /** Requires an array, and returns it as a vector of items, which may be arrays themselves. */
  static ArrayLayout items(Arguments arguments, int index) {
    arguments.array(index);
    return ArrayLayout.of(((ArrayType) arguments.get(index).dataType()).elementType(), 1);
  }

  /** Requires an array of rank 1. */
  static ArrayLayout vector(Arguments arguments, int index) {
    arguments.array(index);
    return arguments.rank(index, 1, 1);
  }

  /** The fields of a struct, which stands for DolphinDB's tuple; anything else is its own field. */
  static List<Expression> tuple(Arguments arguments, int index, int most) {
    Expression value = arguments.get(index);
    if (!(value.dataType() instanceof StructType struct)) {
      return List.of(value);
    }
    if (struct.length() == 0 || struct.length() > most) {
      throw arguments.wrongType(index, "one array or a struct of at most " + most);
    }
    return IntStream.range(0, struct.length())
        .<Expression>mapToObj(
            i -> new GetStructField(value, i, Option.apply(struct.fieldNames()[i])))
        .toList();
  }

  /** A struct of arrays, each named after its column if it is one, otherwise col1, col2... */
  static StructType structOf(List<Expression> arrays, List<ArrayLayout> layouts) {
    StructType struct = new StructType();
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < arrays.size(); i++) {
      String name = "col" + (i + 1);
      if (arrays.get(i) instanceof NamedExpression column) {
        name = column.name();
      } else if (arrays.get(i) instanceof GetStructField field) {
        name = field.name().get();
      }
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name += "_" + (i + 1);
      }
      struct = struct.add(name, layouts.get(i).type());
    }
    return struct;
  }

  /** Reads a vector into the working cells that have its number. NULL reads as empty. */
  static Items read(Frame frame, int argument, ArrayLayout layout) {
    Items cells = frame.cells(argument, layout);
    return frame.isNull(argument) ? cells : cells.addAll(frame.getArray(argument), layout);
  }

  static void checkLengths(String function, int expected, int actual) {
    if (expected != actual) {
      throw ErrorClass.SHAPE_MISMATCH.atRuntime(
          "%s needs arrays of one shape, but got [%d] and [%d]. Slice or pad them to agree.",
          function, expected, actual);
    }
  }

  /** Builds the array of the cells at {@code positions[from]} up to {@code positions[to]}. */
  static ArrayData gather(Items cells, int[] positions, int from, int to) {
    Items result = new Items(cells.layout());
    for (int i = from; i < to; i++) {
      result.add(cells, positions[i]);
    }
    return result.toArray();
  }
}
