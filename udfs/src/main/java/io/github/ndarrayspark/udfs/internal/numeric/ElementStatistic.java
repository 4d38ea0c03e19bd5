package io.github.ndarrayspark.udfs.internal.numeric;

/** The ways to reduce many elements to one. All leave NULL out. */
public enum ElementStatistic {
  SUM,
  AVG,
  MIN,
  MAX,
  COUNT,
  STDDEV_SAMP,
  STDDEV_POP,
  VAR_SAMP,
  VAR_POP;

  /** Whether it is a variance or its root. */
  boolean isSpread() {
    return this == STDDEV_SAMP || this == STDDEV_POP || this == VAR_SAMP || this == VAR_POP;
  }
}
