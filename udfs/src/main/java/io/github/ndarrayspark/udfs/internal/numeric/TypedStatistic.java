package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;

/** A statistic over the elements of one type of array, under one session's rules. */
record TypedStatistic(
    ElementStatistic statistic, ArrayLayout input, Dialect dialect, Arithmetic arithmetic)
    implements Serializable {

  /** The type of the statistic. */
  ArrayLayout result() {
    return ArrayLayout.of(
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
  Items newBatch() {
    return new Items(statistic == ElementStatistic.COUNT ? input : result());
  }

  BatchReducer newReducer() {
    return switch (statistic) {
      case SUM, AVG, MIN, MAX -> new BatchReducer.Combining(this);
      case COUNT -> new BatchReducer.Counting();
      case STDDEV_SAMP -> new BatchReducer.Deviation(1);
      case STDDEV_POP -> new BatchReducer.Deviation(0);
      case VAR_SAMP, VAR_POP ->
          throw new IllegalStateException(statistic + " is only an aggregate");
    };
  }
}
