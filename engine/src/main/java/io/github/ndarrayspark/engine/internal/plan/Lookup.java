package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.grid.Grid;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** A small table or a sample, and the plan that gives it its rows. */
record Lookup(Grid table, LogicalPlan plan) {}
