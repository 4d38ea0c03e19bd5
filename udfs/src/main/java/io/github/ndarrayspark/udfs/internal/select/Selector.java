package io.github.ndarrayspark.udfs.internal.select;

import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * What stands between two commas inside brackets.
 *
 * @param first an index, or the lower bound of a range; null if that is left out
 * @param last the upper bound of a range; null if there is none
 */
public record Selector(boolean isRange, Expression first, Expression last) {
  /** One position, an array of positions or an array of booleans. */
  public static Selector index(Expression index) {
    return new Selector(false, index, null);
  }

  /** A half-open range. A bound that is left out is null. */
  public static Selector range(Expression from, Expression to) {
    return new Selector(true, from, to);
  }
}
