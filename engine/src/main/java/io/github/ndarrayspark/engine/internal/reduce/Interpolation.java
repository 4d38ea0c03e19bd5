package io.github.ndarrayspark.engine.internal.reduce;

import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.aggregate.Percentile;
import org.apache.spark.sql.types.DataTypes;

/** The value between two neighbours in rank, rounded as this release of Spark rounds it. */
final class Interpolation {
  /** Newer releases step from the lower value, and older ones weigh both. Infinity tells which. */
  private static final boolean STEPS = Double.isNaN(sparksMedian(Double.NEGATIVE_INFINITY, 0));

  private Interpolation() {}

  static double between(double low, double high, int below, double position) {
    return STEPS
        ? low + (position - below) * (high - low)
        : (below + 1 - position) * low + (position - below) * high;
  }

  private static double sparksMedian(double low, double high) {
    Percentile median =
        new Percentile(
            new BoundReference(0, DataTypes.DoubleType, false),
            new Literal(0.5, DataTypes.DoubleType));
    var values = median.createAggregationBuffer();
    median.update(values, new GenericInternalRow(new Object[] {low}));
    median.update(values, new GenericInternalRow(new Object[] {high}));
    return (double) median.eval(values);
  }
}
