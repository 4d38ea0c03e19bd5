package io.github.ndarrayspark.engine.internal.sorted.window;

/**
 * What is worked out over a frame. NULLs are passed over, but for {@link #FIRST} and {@link #LAST}.
 */
public enum Statistic {
  COUNT(0),
  /** Integers wrap around. */
  SUM(1),
  /** Of integers, which must not overflow. */
  CHECKED_SUM(1),
  AVG(1),
  VAR_SAMP(2),
  VAR_POP(1),
  STDDEV_SAMP(2),
  STDDEV_POP(1),
  /** The sum of the products of two inputs' distances from their means. They are NULL together. */
  CO_DEVIATIONS(0),
  /** The exponential moving average, from the first value on. Its frame must be running. */
  EMA(1),
  MIN(1),
  MAX(1),
  FIRST(1),
  LAST(1),
  FIRST_PRESENT(1),
  LAST_PRESENT(1);

  private final int fewestValues;

  Statistic(int fewestValues) {
    this.fewestValues = fewestValues;
  }

  /** With fewer values the result is NULL. */
  int fewestValues() {
    return fewestValues;
  }

  boolean takesNulls() {
    return this == FIRST || this == LAST;
  }
}
