package io.github.ndarrayspark.errors.internal;

import io.github.ndarrayspark.format.ArrayException.Code;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.catalyst.trees.Origin;
import scala.Option;

/** An analysis error with one of our conditions, placed in the text of the query. */
public final class Refusal extends AnalysisException {
  private final Code code;
  private final String problem;

  private Refusal(Code code, String problem, Origin origin) {
    super(
        code.describe(problem),
        origin.line(),
        origin.startPosition(),
        Option.empty(),
        Option.apply(code.condition()),
        Conditions.parameters(problem),
        origin.getQueryContext());
    this.code = code;
    this.problem = problem;
    Conditions.register();
  }

  /**
   * Throws one at Spark's current origin. Java takes it for a checked exception, so this method
   * throws it itself; write {@code throw} before the call anyway.
   */
  public static RuntimeException raise(Code code, String problem) {
    return Refusal.<RuntimeException>unchecked(new Refusal(code, problem, CurrentOrigin.get()));
  }

  @Override
  public AnalysisException withPosition(Origin origin) {
    Refusal placed = new Refusal(code, problem, origin);
    placed.setStackTrace(getStackTrace());
    return placed;
  }

  @SuppressWarnings("MissingOverride") // Spark 3.5 does not have it.
  public String getCondition() {
    return Conditions.reported(code);
  }

  @Override
  public String getSqlState() {
    return code.sqlState();
  }

  @Override
  public Map<String, String> getMessageParameters() {
    return Conditions.reportedParameters(code, problem);
  }

  @SuppressWarnings("unchecked") // The erased cast is what hides the checked exception.
  private static <T extends Throwable> RuntimeException unchecked(Throwable error) throws T {
    throw (T) error;
  }
}
