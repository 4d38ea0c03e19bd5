package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.grid.SmallTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** A small table, and the plan whose rows fill it before the grid is read. */
record Lookup(SmallTable table, LogicalPlan plan) {}
