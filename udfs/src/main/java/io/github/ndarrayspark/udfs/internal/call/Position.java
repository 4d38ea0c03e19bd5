package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import java.io.Serializable;
import org.apache.spark.sql.catalyst.trees.Origin;

/** Where a call stands in the query. */
public final class Position implements Serializable {
  private final Origin origin;

  public Position(Origin origin) {
    this.origin = origin;
  }

  /** Adds this position to an error that has none yet. */
  public ArrayFunctionException place(ArrayFunctionException error) {
    return error.at(origin.getQueryContext(), origin.context().summary());
  }
}
