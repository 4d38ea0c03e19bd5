package io.github.ndarrayspark.engine.internal.plan;

/** Says why part of a plan cannot run on tiles. It never leaves the planner. */
final class Declined extends RuntimeException {
  /** About how many rows that part gives, or infinity. */
  final double rows;

  Declined(String reason) {
    this(reason, Double.POSITIVE_INFINITY);
  }

  Declined(String reason, double rows) {
    super(reason, null, false, false);
    this.rows = rows;
  }
}
