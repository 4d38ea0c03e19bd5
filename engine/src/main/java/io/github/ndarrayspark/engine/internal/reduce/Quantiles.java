package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.map.Formula;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * Exact percentiles, as Spark's {@code percentile} and {@code percentile_disc} define them. It
 * gives a DOUBLE for each fraction, and needs all of a group's values in one task.
 *
 * @param values FLOAT or DOUBLE, and NULL where a cell does not count
 */
public record Quantiles(
    Formula values, List<Double> fractions, boolean descending, boolean discrete)
    implements Measure {
  @Override
  public List<DataType> stateTypes() {
    return Collections.nCopies(fractions.size(), DataTypes.DoubleType);
  }

  @Override
  public double bytes(double groups, double count) {
    // The values, and one group's as doubles while its ranks are found.
    return count * values.type().defaultSize() + 8 * count / Math.max(1, groups) + groups * 64;
  }

  @Override
  public Accumulator open() {
    return new ValueLists(this);
  }

  /** The percentile of the first so many values, which it reorders. */
  double of(double[] all, int count, double fraction) {
    if (discrete) {
      return at(all, count, Math.max(0, (int) Math.ceil(count * fraction) - 1));
    }
    double position = (count - 1) * fraction;
    int below = (int) position;
    double low = at(all, count, below);
    if (below == position) {
      return low;
    }
    double high =
        descending ? Ranks.greatest(all, 0, count - 1 - below) : Ranks.least(all, below + 1, count);
    return low == high ? low : Interpolation.between(low, high, below, position);
  }

  private double at(double[] all, int count, int rank) {
    return Ranks.select(all, count, descending ? count - 1 - rank : rank);
  }
}
