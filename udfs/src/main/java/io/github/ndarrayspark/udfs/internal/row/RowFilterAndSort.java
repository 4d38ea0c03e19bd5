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
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;

/**
 * Keeps the positions whose tags are listed, and orders ties of the sort keys by place in the
 * lists.
 *
 * @param layouts those of the arguments: the keys, the tags, the followers, and last one list for
 *     each array of tags
 */
record RowFilterAndSort(List<ArrayLayout> layouts, int keys, int tags) implements Kernel {
  private static final int MOST_IN_TUPLE = 3;

  static Expression build(Arguments call) {
    List<Expression> values = new ArrayList<>(RowArguments.tuple(call, 0, MOST_IN_TUPLE));
    int keys = values.size();
    values.addAll(RowArguments.tuple(call, 1, MOST_IN_TUPLE));
    int tags = values.size() - keys;
    values.addAll(call.all().subList(3, call.count()));
    int columns = values.size();
    values.addAll(RowArguments.tuple(call, 2, MOST_IN_TUPLE));
    if (values.size() - columns != tags) {
      throw call.wrongType(2, "one list for each of the " + tags + " array(s) of tags");
    }
    List<Expression> given = List.copyOf(values.subList(0, columns));
    Arguments arguments = new Arguments(call.name(), values, call.dialect());
    for (int tag = 0; tag < tags; tag++) {
      RowArguments.vector(arguments, keys + tag);
      RowArguments.vector(arguments, columns + tag);
      DataType element = arguments.commonElement(keys + tag, columns + tag);
      arguments.castElements(keys + tag, element);
      arguments.castElements(columns + tag, element);
    }
    List<ArrayLayout> layouts =
        IntStream.range(0, values.size()).mapToObj(i -> RowArguments.items(arguments, i)).toList();
    IntStream.range(0, keys + tags).forEach(i -> RowOrder.require(arguments, i));
    return arguments.call(
        RowArguments.structOf(given, layouts), new RowFilterAndSort(layouts, keys, tags));
  }

  @Override
  public void apply(Frame frame) {
    RowOrder[] orders =
        frame.state(
            RowOrder[].class,
            () -> layouts.stream().limit(keys + tags).map(RowOrder::new).toArray(RowOrder[]::new));
    int columns = layouts.size() - tags;
    Items[] cells = new Items[layouts.size()];
    Arrays.setAll(cells, i -> RowArguments.read(frame, i, layouts.get(i)));
    int length = cells[0].size();
    for (int column = 1; column < columns; column++) {
      RowArguments.checkLengths("rowFilterAndSort", length, cells[column].size());
    }

    // Each kept position sorts by its run of equal keys, then by the places of its tags.
    int[][] sortKeys = new int[1 + tags][length];
    int[] kept = new int[length];
    int count = 0;
    int run = 0;
    for (int i = 0; i < length; i++) {
      boolean listed = true;
      for (int tag = 0; tag < tags; tag++) {
        int place = find(orders[keys + tag], cells[keys + tag], i, cells[columns + tag]);
        sortKeys[1 + tag][count] = place;
        listed &= place >= 0;
      }
      for (int key = 0; i > 0 && key < keys; key++) {
        run += orders[key].compare(cells[key], i - 1, cells[key], i) == 0 ? 0 : 1;
      }
      if (listed) {
        sortKeys[0][count] = run;
        kept[count++] = i;
      }
    }
    List<IntBinaryOperator> comparisons = new ArrayList<>();
    for (int[] key : sortKeys) {
      comparisons.add((i, j) -> Integer.compare(key[i], key[j]));
    }
    int[] positions = RowOrder.sorted(count, RowOrder.inTurn(comparisons));
    Arrays.setAll(positions, i -> kept[positions[i]]);
    Object[] fields = new Object[columns];
    Arrays.setAll(
        fields, column -> RowArguments.gather(cells[column], positions, 0, positions.length));
    frame.returnObject(new GenericInternalRow(fields));
  }

  private static int find(RowOrder order, Items tags, int position, Items list) {
    for (int place = 0; place < list.size(); place++) {
      if (order.compare(tags, position, list, place) == 0) {
        return place;
      }
    }
    return -1;
  }
}
