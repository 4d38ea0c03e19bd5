package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.call.Aggregator;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** {@code array_elem_sum} and its kin: over several arguments, or with one over a group's rows. */
record CellByCell(TypedStatistic measure) implements Kernel, Aggregator<CellTotals> {
  static Expression of(Arguments call, ElementStatistic statistic, Arithmetic arithmetic) {
    int[] all = IntStream.range(0, call.count()).toArray();
    int rank = Math.max(1, Arrays.stream(all).map(i -> call.layout(i).rank()).max().orElseThrow());
    for (int i : all) {
      // A bare NULL fits any rank, and has no say in the type.
      if (call.layout(i).rank() > 0 || !call.layout(i).isUntyped()) {
        call.numericArray(i);
        call.rank(i, rank, rank);
      }
    }
    ArrayLayout common = ArrayLayout.of(call.commonElement(all), rank);
    ArrayLayout input = common.isUntyped() ? common.withElement(DataTypes.DoubleType) : common;
    for (int i : all) {
      call.set(i, Types.cast(call.get(i), input.type()));
    }
    TypedStatistic measure = new TypedStatistic(statistic, input, call.dialect(), arithmetic);
    DataType type = measure.result().withRank(rank).type();
    return call.count() == 1
        ? call.aggregate(type, new CellByCell(measure))
        : call.call(type, new CellByCell(measure));
  }

  @Override
  public boolean acceptsNull(int argument) {
    return true;
  }

  @Override
  public void apply(Frame frame) {
    CellTotals totals = create();
    update(totals, frame);
    frame.returnObject(totals.finish());
  }

  @Override
  public CellTotals create() {
    return new CellTotals(measure);
  }

  @Override
  public void update(CellTotals totals, Frame row) {
    Items batch = row.state(Items.class, measure::newBatch);
    for (int i = 0; i < row.count(); i++) {
      if (!row.isNull(i)) {
        totals.add(row.getArray(i), batch);
      }
    }
  }

  @Override
  public void merge(CellTotals totals, CellTotals other) {
    totals.merge(other);
  }

  @Override
  public Object finish(CellTotals totals) {
    return totals.finish();
  }

  @Override
  public byte[] serialize(CellTotals totals) {
    return totals.toBytes();
  }

  @Override
  public CellTotals deserialize(byte[] bytes) {
    return CellTotals.fromBytes(measure, bytes);
  }
}
