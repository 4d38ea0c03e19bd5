package io.github.ndarrayspark.format.internal.error;

import io.github.ndarrayspark.errors.internal.Conditions;
import io.github.ndarrayspark.format.ArrayException;
import java.util.Map;
import org.apache.spark.QueryContext;
import org.apache.spark.SparkRuntimeException;

/**
 * The superclass of {@link ArrayException} under Spark, in place of the plain one in {@code
 * format}.
 *
 * <p>PySpark shortens only exceptions of a few classes, and callers catch {@code ArrayException},
 * so one object must be both. With this superclass it is, wherever it is thrown. This module must
 * therefore stand before {@code format} on a class path.
 */
public abstract class BaseException extends SparkRuntimeException {
  private final ArrayException.Code code;
  private final String problem;

  protected BaseException(ArrayException.Code code, String problem, Throwable cause) {
    // Spark's constructors take only Spark's conditions. Nothing of this one shows.
    super("INTERNAL_ERROR", Conditions.parameters(""), cause, new QueryContext[0], "");
    this.code = code;
    this.problem = problem;
    Conditions.register();
  }

  /** The message without its condition. */
  protected String problem() {
    return problem;
  }

  @Override
  public String getMessage() {
    return code.describe(problem());
  }

  @SuppressWarnings("MissingOverride") // Spark 3.5 does not have it.
  public String getCondition() {
    return Conditions.reported(code);
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 has no other name for it.
  public String getErrorClass() {
    return getCondition();
  }

  @Override
  public String getSqlState() {
    return code.sqlState();
  }

  @Override
  public Map<String, String> getMessageParameters() {
    return Conditions.reportedParameters(code, problem());
  }
}
