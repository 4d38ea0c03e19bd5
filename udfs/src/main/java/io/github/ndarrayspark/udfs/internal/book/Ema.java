package io.github.ndarrayspark.udfs.internal.book;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Aggregator;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataTypes;

/** {@code ema}, for the rows of a window in their order; see {@link ResolveEmaFrames}. */
public record Ema(double alpha, ArrayLayout input, Dialect dialect)
    implements Aggregator<Ema.Average> {
  private static final ArrayLayout DOUBLES = ArrayLayout.of(DataTypes.DoubleType, 1);

  /** The average so far, of scalars or of arrays. */
  public static final class Average {
    private final Items scalar = new Items(DOUBLES);
    private ArrayData levels;

    private Average() {
      scalar.addNull();
    }
  }

  static Expression of(Arguments call) {
    ArrayLayout input = call.numeric(0);
    call.number(1);
    Expression weight = Types.cast(call.get(1), DataTypes.DoubleType);
    Object value = weight.foldable() ? Foldables.valueOf(weight) : null;
    if (!(value instanceof Double alpha && alpha > 0 && alpha <= 1)) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "The alpha of %s must be a constant above 0 and at most 1, but it is %s. For a span of n"
              + " rows, give 2 / (n + 1).",
          call.name(), call.get(1).sql());
    }
    call.set(1, Literal.create(alpha, DataTypes.DoubleType));
    return call.aggregate(
        DOUBLES.withRank(input.rank()).type(), new Ema(alpha, input, call.dialect()));
  }

  @Override
  public Average create() {
    return new Average();
  }

  @Override
  public void update(Average average, Frame row) {
    if (input.rank() > 0) {
      average.levels = step(average.levels, row.getArray(0), input.rank(), row);
    } else {
      step(average.scalar, row.addTo(row.cells(1, DOUBLES), 0));
    }
  }

  @Override
  public Object finish(Average average) {
    if (input.rank() > 0) {
      return average.levels;
    }
    return average.scalar.isNull(0) ? null : average.scalar.doubles()[0];
  }

  @Override
  public void merge(Average average, Average other) {
    throw outsideWindow();
  }

  @Override
  public byte[] serialize(Average average) {
    throw outsideWindow();
  }

  @Override
  public Average deserialize(byte[] bytes) {
    throw outsideWindow();
  }

  private static IllegalStateException outsideWindow() {
    return new IllegalStateException(
        "Analysis allows ema only in a window, which keeps one buffer");
  }

  /** Either array may be null. The result is as long as the longer. */
  private ArrayData step(ArrayData before, ArrayData values, int rank, Frame frame) {
    if (values == null) {
      return before;
    }
    if (rank == 1) {
      Items averages = frame.cells(0, DOUBLES);
      if (before != null) {
        averages.addAll(before, DOUBLES);
      }
      averages.addNulls(Math.max(0, values.numElements() - averages.size()));
      return step(averages, frame.cells(1, DOUBLES).addAll(values, input.withRank(1))).toArray();
    }
    Object[] items =
        new Object[Math.max(before == null ? 0 : before.numElements(), values.numElements())];
    for (int i = 0; i < items.length; i++) {
      items[i] = step(item(before, i), item(values, i), rank - 1, frame);
    }
    return new GenericArrayData(items);
  }

  private Items step(Items averages, Items values) {
    values.normalize(dialect);
    for (int i = 0; i < values.size(); i++) {
      if (!values.isNull(i)) {
        double x = values.doubles()[i];
        boolean afresh = averages.isNull(i) || alpha == 1;
        averages.setDouble(i, afresh ? x : alpha * x + (1 - alpha) * averages.doubles()[i]);
      }
    }
    return averages;
  }

  private static ArrayData item(ArrayData array, int index) {
    return array == null || index >= array.numElements() || array.isNullAt(index)
        ? null
        : array.getArray(index);
  }
}
