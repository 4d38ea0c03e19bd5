package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Aggregator;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;

/**
 * The aggregates that gather a group's values into columns and sort them by some of those: {@code
 * toArray} and {@code rowMergeAndSort}. NULLs are kept, and ties stay in order of arrival.
 */
final class Gathering implements Aggregator<Items[]> {
  private static final int MOST_MERGE_KEYS = 2;

  private record Key(int column, boolean ascending) implements Serializable {}

  /**
   * What is gathered. The columns are the first arguments.
   *
   * @param spread whether a row brings arrays of values, not one value a column
   * @param results how many of the columns make the result, which is a struct if several
   */
  private record Plan(List<ArrayLayout> columns, List<Key> keys, boolean spread, int results)
      implements Serializable {}

  private final Plan plan;

  // Each task works on its own copy of an aggregate.
  private transient UnsafeProjection writer;

  private Gathering(Plan plan) {
    this.plan = plan;
  }

  static Expression toArray(Arguments arguments) {
    List<Key> keys = new ArrayList<>();
    for (int i = 1; i < arguments.count(); i++) {
      RowOrder.require(arguments, i);
      keys.add(new Key(i, true));
    }
    List<ArrayLayout> columns =
        arguments.all().stream().map(value -> ArrayLayout.of(value.dataType(), 1)).toList();
    return arguments.aggregate(
        columns.get(0).type(), new Gathering(new Plan(columns, keys, false, 1)));
  }

  static Expression mergeAndSort(Arguments call) {
    List<Expression> values = new ArrayList<>(RowArguments.tuple(call, 0, MOST_MERGE_KEYS));
    List<Key> keys = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      keys.add(new Key(i, ascending(call, i, values.size())));
    }
    values.addAll(call.all().subList(2, call.count()));
    Arguments arguments = new Arguments(call.name(), values, call.dialect());
    List<ArrayLayout> columns =
        IntStream.range(0, values.size()).mapToObj(i -> RowArguments.items(arguments, i)).toList();
    keys.forEach(key -> RowOrder.require(arguments, key.column));
    return arguments.aggregate(
        columns.size() == 1 ? columns.get(0).type() : RowArguments.structOf(values, columns),
        new Gathering(new Plan(columns, keys, true, columns.size())));
  }

  private static boolean ascending(Arguments call, int key, int keys) {
    if (call.layout(1).rank() == 0) {
      return call.constantBoolean(1);
    }
    if (call.rank(1, 1, 1).kind() == Kind.BOOLEAN
        && call.get(1).foldable()
        && Foldables.valueOf(call.get(1)) instanceof ArrayData flags
        && flags.numElements() == keys
        && !flags.isNullAt(key)) {
      return flags.getBoolean(key);
    }
    throw call.wrongType(1, "a constant: one boolean, or an array of one for each key");
  }

  @Override
  public Items[] create() {
    return plan.columns.stream().map(Items::new).toArray(Items[]::new);
  }

  @Override
  public void update(Items[] buffer, Frame row) {
    int start = buffer[0].size();
    for (int column = 0; column < buffer.length; column++) {
      Items cells = buffer[column];
      if (!plan.spread) {
        row.addTo(cells, column);
      } else if (!row.isNull(column)) {
        cells.addAll(row.getArray(column), cells.layout());
      }
      RowArguments.checkLengths("rowMergeAndSort", buffer[0].size() - start, cells.size() - start);
      for (int i = start; cells.lane() == Kind.Lane.OBJECT && i < cells.size(); i++) {
        cells.objects()[i] = InternalRow.copyValue(cells.objects()[i]);
      }
    }
  }

  @Override
  public void merge(Items[] buffer, Items[] other) {
    for (int column = 0; column < buffer.length; column++) {
      for (int i = 0; i < other[column].size(); i++) {
        buffer[column].add(other[column], i);
      }
    }
  }

  @Override
  public Object finish(Items[] buffer) {
    List<IntBinaryOperator> comparisons = new ArrayList<>();
    for (Key key : plan.keys) {
      Items cells = buffer[key.column];
      comparisons.add(new RowOrder(cells.layout()).within(cells, key.ascending));
    }
    int[] order = RowOrder.sorted(buffer[0].size(), RowOrder.inTurn(comparisons));
    Object[] arrays = new Object[plan.results];
    Arrays.setAll(arrays, column -> RowArguments.gather(buffer[column], order, 0, order.length));
    return arrays.length == 1 ? arrays[0] : new GenericInternalRow(arrays);
  }

  @Override
  public byte[] serialize(Items[] buffer) {
    if (writer == null) {
      writer =
          UnsafeProjection.create(
              plan.columns.stream().map(ArrayLayout::type).toArray(DataType[]::new));
    }
    Object[] arrays = Arrays.stream(buffer).map(Items::toArray).toArray();
    // A copy, because getBytes may hand out the writer's own buffer.
    return writer.apply(new GenericInternalRow(arrays)).copy().getBytes();
  }

  @Override
  public Items[] deserialize(byte[] bytes) {
    Items[] buffer = create();
    UnsafeRow row = new UnsafeRow(buffer.length);
    row.pointTo(bytes, bytes.length);
    for (int column = 0; column < buffer.length; column++) {
      buffer[column].addAll(row.getArray(column), buffer[column].layout());
    }
    return buffer;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Gathering that && plan.equals(that.plan);
  }

  @Override
  public int hashCode() {
    return plan.hashCode();
  }
}
