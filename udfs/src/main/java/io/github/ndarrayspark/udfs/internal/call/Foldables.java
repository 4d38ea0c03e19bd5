package io.github.ndarrayspark.udfs.internal.call;

import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.optimizer.ComputeCurrentTime;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;

/** Evaluates constants during analysis. */
public final class Foldables {
  private Foldables() {}

  /** Spark 4.0 calls {@code now()} and its kin foldable, but evaluates them only by this rule. */
  public static Object valueOf(Expression foldable) {
    Filter holder = (Filter) ComputeCurrentTime.apply(new Filter(foldable, new OneRowRelation()));
    return holder.condition().eval(null);
  }
}
