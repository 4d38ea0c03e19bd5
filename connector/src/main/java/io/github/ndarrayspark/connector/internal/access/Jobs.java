package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.ArrayException;
import java.util.function.Supplier;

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
}
