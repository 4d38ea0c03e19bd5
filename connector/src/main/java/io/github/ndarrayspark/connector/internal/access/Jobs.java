package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.ArrayException;
import java.util.function.Supplier;
import org.apache.spark.SparkException;

/** Runs Spark jobs on a user's behalf. */
public final class Jobs {
  private Jobs() {}

  /**
   * Reports an {@link ArrayException} from a task as itself, without Spark's account of the stage.
   */
  public static <T> T run(Supplier<T> job) {
    try {
      return job.get();
    } catch (Exception e) {
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof ArrayException known && !(e instanceof ArrayException)) {
          throw known;
        }
      }
      throw e;
    }
  }

  /**
   * Whether Spark gave a job up because a lost stage would come out otherwise when run again, and
   * tasks that read its first output had finished. Such a job can succeed from the start.
   */
  public static boolean couldNotRollBack(Exception failure) {
    // Spark gives this failure no condition.
    return failure instanceof SparkException
        && failure.getCause() == null
        && String.valueOf(failure.getMessage()).contains("indeterminate");
  }
}
