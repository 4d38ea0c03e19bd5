package io.github.ndarrayspark.shell;

import io.github.ndarrayspark.format.ArrayException;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.parser.ParseException;

/**
 * Words a failure for a person: its cause and its place in the SQL, without plans or stack traces.
 */
final class Failures {
  private static final int MAX_CAUSES = 50;

  private Failures() {}

  static void report(Throwable failure, String heading, boolean verbose, PrintStream err) {
    err.println(heading + describe(failure));
    if (verbose) {
      failure.printStackTrace(err);
    }
  }

  static boolean leavesCommitUnknown(Throwable failure) {
    return chain(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof ArrayException known
                    && known.code() == ArrayException.Code.COMMIT_STATE_UNKNOWN);
  }

  private static List<Throwable> chain(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .toList();
  }

  private static String describe(Throwable failure) {
    List<Throwable> chain = chain(failure);
    // Spark wraps a task's failure in reports about the task, the stage and the file.
    Throwable telling =
        chain.stream()
            .filter(cause -> cause instanceof ArrayException || cause instanceof AnalysisException)
            .findFirst()
            .or(() -> chain.stream().filter(Failures::isClassified).reduce((outer, inner) -> inner))
            .orElse(chain.get(chain.size() - 1));
    if (telling instanceof OutOfMemoryError) {
      return "Out of memory. Give the JVM more, as in JAVA_OPTS=-Xmx8g.";
    }
    if (telling instanceof StackOverflowError) {
      return "The statement is nested too deeply. Split it, or set JAVA_OPTS=-Xss16m.";
    }
    if (telling instanceof AnalysisException refusal && !(refusal instanceof ParseException)) {
      return refusal.getSimpleMessage() + place(refusal);
    }
    return withoutStackTrace(
        telling.getMessage() == null ? telling.toString() : telling.getMessage());
  }

  private static boolean isClassified(Throwable cause) {
    return cause instanceof SparkThrowable && String.valueOf(cause.getMessage()).startsWith("[");
  }

  private static String place(AnalysisException refusal) {
    var contexts = refusal.getQueryContext();
    return contexts.length > 0
            && contexts[0] instanceof org.apache.spark.sql.catalyst.trees.SQLQueryContext sql
        ? "\n" + sql.summary().stripTrailing()
        : "";
  }

  private static String withoutStackTrace(String message) {
    return message
        .lines()
        .takeWhile(line -> !line.startsWith("\tat "))
        .collect(Collectors.joining("\n"))
        .strip();
  }
}
