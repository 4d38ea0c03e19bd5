package io.github.ndarrayspark.udfs.internal.numeric;

/** The ways to reduce many elements to one. All leave NULL out. */
enum Statistic {
  SUM,
  AVG,
  MIN,
  MAX,
  COUNT,
  STDDEV_SAMP,
  STDDEV_POP
}
