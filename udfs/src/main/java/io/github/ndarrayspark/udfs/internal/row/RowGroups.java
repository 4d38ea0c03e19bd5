package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.objects.LambdaVariable;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * The first half of {@code rowGroupby}: splits arrays by the keys beside them. The result is a
 * struct of the sorted distinct keys and, for each, a struct of its part of every array.
 *
 * @param layouts those of the arguments: the arrays, then the keys
 */
record RowGroups(List<ArrayLayout> layouts, boolean ascending) implements Kernel {
  static Expression groupBy(Arguments call) {
    RowOptions options = new RowOptions(call, 3, "mode", "ascending");
    ArrayLayout keys = RowArguments.vector(call, 2);
    RowOrder.require(call, 2);
    List<Expression> values = new ArrayList<>(RowArguments.tuple(call, 1, Integer.MAX_VALUE));
    int arrays = values.size();
    values.add(call.get(2));
    Arguments arguments = new Arguments(call.name(), values, call.dialect());
    List<ArrayLayout> layouts =
        IntStream.range(0, values.size()).mapToObj(i -> RowArguments.items(arguments, i)).toList();
    StructType part = RowArguments.structOf(values.subList(0, arrays), layouts);
    Expression groups =
        arguments.call(
            new StructType()
                .add("keys", keys.type())
                .add("parts", DataTypes.createArrayType(part, false)),
            new RowGroups(layouts, options.flag("ascending", true)));

    // Spark needs the number to be positive and unique.
    LambdaVariable group =
        new LambdaVariable("group", part, false, NamedExpression.newExprId().id() + 1);
    List<Expression> parts =
        IntStream.range(0, arrays)
            .<Expression>mapToObj(i -> new GetStructField(group, i, Option.empty()))
            .toList();
    MapGroups.Mode mode = options.choice("mode", MapGroups.Mode.TUPLE);
    return NamedFunction.pending(
        call,
        List.of(groups, group, NamedFunction.body(call, parts)),
        resolved -> new MapGroups(mode, resolved));
  }

  @Override
  public void apply(Frame frame) {
    int arrays = layouts.size() - 1;
    Items[] cells = new Items[layouts.size()];
    Arrays.setAll(cells, i -> RowArguments.read(frame, i, layouts.get(i)));
    Items keys = cells[arrays];
    for (Items array : cells) {
      RowArguments.checkLengths("rowGroupby", array.size(), keys.size());
    }
    IntBinaryOperator order =
        frame.state(RowOrder.class, () -> new RowOrder(keys.layout())).within(keys, ascending);
    int[] sorted = RowOrder.sorted(keys.size(), order);
    Items distinct = frame.cells(cells.length, keys.layout());
    List<InternalRow> parts = new ArrayList<>();
    int end;
    for (int start = 0; start < sorted.length; start = end) {
      end = start + 1;
      while (end < sorted.length && order.applyAsInt(sorted[start], sorted[end]) == 0) {
        end++;
      }
      Object[] fields = new Object[arrays];
      for (int i = 0; i < arrays; i++) {
        fields[i] = RowArguments.gather(cells[i], sorted, start, end);
      }
      distinct.add(keys, sorted[start]);
      parts.add(new GenericInternalRow(fields));
    }
    frame.returnObject(
        new GenericInternalRow(
            new Object[] {distinct.toArray(), new GenericArrayData(parts.toArray())}));
  }

  @Override
  public String sql(String name, List<String> arguments) {
    return String.join(", ", arguments);
  }
}
