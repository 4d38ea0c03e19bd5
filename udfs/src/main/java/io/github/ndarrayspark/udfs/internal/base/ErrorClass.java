package io.github.ndarrayspark.udfs.internal.base;

import java.util.Locale;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.catalyst.trees.Origin;
import scala.Option;

/** The classes of error that array functions raise. Messages give the cause and the remedy. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation is not on Spark's class path.
public enum ErrorClass {
  WRONG_ARGUMENT_COUNT("42605"),
  TYPE_MISMATCH("42K09"),
  RANK_MISMATCH("42K09"),
  SHAPE_MISMATCH("2202E"),
  RAGGED_ARRAY("2202E"),
  INVALID_INDEX("22003"),
  INVALID_ARGUMENT("22023"),
  ARITHMETIC_OVERFLOW("22003"),
  DIVIDE_BY_ZERO("22012"),
  LIMIT_EXCEEDED("54000");

  private final String sqlState;

  ErrorClass(String sqlState) {
    this.sqlState = sqlState;
  }

  /** The name that leads the message, and at run time is also the error's class in Spark. */
  public String condition() {
    return "NDARRAY_" + name();
  }

  String sqlState() {
    return sqlState;
  }

  /** Returns an error for a kernel to throw. The call that runs the kernel adds the position. */
  public ArrayFunctionException atRuntime(String format, Object... arguments) {
    return new ArrayFunctionException(this, String.format(Locale.ROOT, format, arguments));
  }

  /**
   * Throws an {@link AnalysisException} placed at Spark's current origin. Java takes that for a
   * checked exception, so this method throws it itself; write {@code throw} before the call anyway.
   */
  public RuntimeException atAnalysis(String format, Object... arguments) {
    String problem = "[" + condition() + "] " + String.format(Locale.ROOT, format, arguments);
    return ErrorClass.<RuntimeException>raise(new Refusal(problem, CurrentOrigin.get()));
  }

  @SuppressWarnings("unchecked") // The erased cast is what hides the checked exception.
  private static <T extends Throwable> RuntimeException raise(Throwable error) throws T {
    throw (T) error;
  }

  /**
   * A Spark Connect client rebuilds an analysis error from its class and parameters, and fails on a
   * class that Spark does not list. So the class is one of Spark's, and ours leads the message.
   */
  private static final class Refusal extends AnalysisException {
    Refusal(String problem, Origin origin) {
      super(
          problem,
          origin.line(),
          origin.startPosition(),
          Option.empty(),
          Option.apply("DATATYPE_MISMATCH.TYPE_CHECK_FAILURE_WITH_HINT"),
          parameters(problem, origin),
          origin.getQueryContext());
    }

    private static scala.collection.immutable.Map<String, String> parameters(
        String problem, Origin origin) {
      String call =
          origin.sqlText().isDefined() ? '"' + origin.context().fragment() + '"' : "the call";
      // Spark's template adds the full stop.
      String message = problem.endsWith(".") ? problem.substring(0, problem.length() - 1) : problem;
      return new scala.collection.immutable.Map.Map3<>("sqlExpr", call, "msg", message, "hint", "");
    }
  }
}
