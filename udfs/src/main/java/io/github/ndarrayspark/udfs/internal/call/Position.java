package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.spark.QueryContext;
import org.apache.spark.sql.catalyst.trees.Origin;

/** Where a call stands in the query. */
public final class Position implements Serializable {
  private interface Summary extends Supplier<String>, Serializable {}

  private final QueryContext[] context;
  private final Summary summary;

  public Position(Origin origin) {
    var where = origin.context();
    this.context = origin.getQueryContext();
    this.summary = where::summary;
  }

  /** Adds this position to an error that has none yet. */
  public ArrayFunctionException place(ArrayFunctionException error) {
    return error.at(context, summary.get());
  }
}
