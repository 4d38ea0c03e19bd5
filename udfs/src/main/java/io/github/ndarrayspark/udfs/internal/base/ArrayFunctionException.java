package io.github.ndarrayspark.udfs.internal.base;

import org.apache.spark.QueryContext;
import org.apache.spark.SparkThrowable;

/** A value that an array function refuses while a query runs. */
public final class ArrayFunctionException extends RuntimeException implements SparkThrowable {
  private final ErrorClass kind;
  private final String problem;
  private QueryContext[] context = new QueryContext[0];
  private String position;

  ArrayFunctionException(ErrorClass kind, String problem) {
    this.kind = kind;
    this.problem = problem;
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
    return kind.atAnalysis("%s", problem);
  }

  @Override
  public String getMessage() {
    String where = position == null || position.isEmpty() ? "" : "\n" + position;
    return "[" + kind.condition() + "] " + problem + where;
  }

  @SuppressWarnings("MissingOverride") // Spark 3.5 does not have it.
  public String getCondition() {
    return kind.condition();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 has no other name for it.
  public String getErrorClass() {
    return kind.condition();
  }

  @Override
  public String getSqlState() {
    return kind.sqlState();
  }

  @Override
  public QueryContext[] getQueryContext() {
    return context.clone();
  }
}
