package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Pieces;
import io.github.ndarrayspark.engine.internal.grid.Shares;

/** Estimates how long plans take, in the time that one core needs to decode a value. */
record Costs(Limits limits) {
  /** A further stage takes as long as so many of the smallest tasks. */
  private static final double STAGE = 4;

  /** A row that Spark shuffles or collects. */
  private static final double ROW = 60;

  /** Rows are so much slower that a grid may waste this much before it is declined. */
  private static final double MOST_WASTE = 16;

  /** Reading a grid; infinite if it cannot be cut to fit in memory. */
  double of(Grid grid) {
    return Math.max(1, Shares.of(grid, limits).duration()) * Pieces.waste(grid, limits);
  }

  /** Reading a grid on every core, and passing so many rows on to another stage. */
  double viaRows(Grid grid, double rows) {
    return grid.work(grid.domain()) / limits.cores()
        + STAGE * (double) limits.taskValues()
        + ROW * rows;
  }

  /** Reading a grid on every core, and passing so many rows to the driver as columns. */
  double viaDriver(Grid grid, double rows) {
    return grid.work(grid.domain()) / limits.cores()
        + (double) limits.taskValues()
        + ROW / 4 * rows;
  }

  /** Whether one task reads all of a grid. */
  boolean isSmall(Grid grid) {
    return grid.work(grid.domain()) <= (double) limits.taskValues();
  }

  /** Refuses an operator whose pieces fit neither a task's memory nor the cluster's cores. */
  void require(Grid grid, String what) {
    if (of(grid) > MOST_WASTE * viaRows(grid, 0)) {
      throw new Declined(what + " too large to be shared among tasks");
    }
  }
}
