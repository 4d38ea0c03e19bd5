package io.github.ndarrayspark.engine.internal.reduce;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;

/** One aggregate of a reduction. */
public sealed interface Measure extends Serializable permits Declared, Quantiles {
  /** The columns that it gives for each group. */
  List<DataType> stateTypes();

  /** The memory that it takes for so many groups of so many values in all. */
  double bytes(double groups, double values);

  Accumulator open();
}
