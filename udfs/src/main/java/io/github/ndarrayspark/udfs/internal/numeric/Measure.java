package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.cell.Cells;
import io.github.ndarrayspark.udfs.internal.cell.Layout;
import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;

/** A statistic over the elements of one type of array, under one session's rules. */
record Measure(Statistic statistic, Layout input, Dialect dialect, Arithmetic arithmetic)
    implements Serializable {

  /** The type of the statistic. */
  Layout result() {
    return Layout.of(
        switch (statistic) {
          case SUM -> Arithmetic.sumType(input);
          case AVG -> Arithmetic.meanType(input);
          case MIN, MAX -> input.element();
          case COUNT -> DataTypes.IntegerType;
          case STDDEV_SAMP, STDDEV_POP, VAR_SAMP, VAR_POP -> DataTypes.DoubleType;
        },
        0);
  }

  /** Returns empty cells to read elements into. */
  Cells newBatch() {
    return new Cells(statistic == Statistic.COUNT ? input : result());
  }

  Reducer newReducer() {
    return switch (statistic) {
      case SUM, AVG, MIN, MAX -> new Reducer.Combining(this);
      case COUNT -> new Reducer.Counting();
      case STDDEV_SAMP -> new Reducer.Deviation(1);
      case STDDEV_POP -> new Reducer.Deviation(0);
      case VAR_SAMP, VAR_POP ->
          throw new IllegalStateException(statistic + " is only an aggregate");
    };
  }
}
