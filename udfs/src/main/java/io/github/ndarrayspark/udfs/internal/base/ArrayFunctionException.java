package io.github.ndarrayspark.udfs.internal.base;

import io.github.ndarrayspark.errors.internal.Refusal;
import io.github.ndarrayspark.format.ArrayException;
import org.apache.spark.QueryContext;

/** A value that an array function refuses while a query runs. */
public final class ArrayFunctionException extends ArrayException {
  private QueryContext[] context = new QueryContext[0];
  private String position;

  ArrayFunctionException(Code code, String problem) {
    super(code, problem);
  }

  /** Records where in the query the failure arose, unless that is known already. */
  public ArrayFunctionException at(QueryContext[] where, String summary) {
    if (position == null) {
      context = where;
      position = summary;
    }
    return this;
  }

  /** Throws the same complaint as an analysis error; see {@link ErrorClass#atAnalysis}. */
  public RuntimeException atAnalysis() {
    return Refusal.raise(code(), super.problem());
  }

  @Override
  protected String problem() {
    return super.problem() + (position == null || position.isEmpty() ? "" : "\n" + position);
  }

  @Override
  public QueryContext[] getQueryContext() {
    return context.clone();
  }
}
