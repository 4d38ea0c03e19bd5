package io.github.ndarrayspark.format.internal.wasm;

import io.github.ndarrayspark.format.ArrayException;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;

/** What the settings let one run of a module take. */
record Allowance(long bytes, long millis) {
  static final String ENABLED = "spark.ndarray.wasm.enabled";
  static final String MEMORY = "spark.ndarray.wasm.maxMemory";
  static final String TIMEOUT = "spark.ndarray.wasm.timeout";

  /** Keeps every address a positive int. */
  private static final long MOST_BYTES = 1L << 30;

  /**
   * Reads the settings, and refuses unless they allow modules.
   *
   * @param module what messages call the module that is to run
   */
  static Allowance of(Configuration settings, String module) {
    if (!settings.getBoolean(ENABLED, false)) {
      throw new ArrayException(
          ArrayException.Code.WASM_NOT_ALLOWED,
          "This needs %s to run, which is off by default. If you trust the array, set %s to true."
              .formatted(module, ENABLED));
    }
    try {
      long bytes = settings.getLongBytes(MEMORY, 128L << 20);
      long millis = settings.getTimeDuration(TIMEOUT, 10_000, TimeUnit.MILLISECONDS);
      if (bytes <= 0 || bytes > MOST_BYTES || millis <= 0) {
        throw invalid(null);
      }
      return new Allowance(bytes, millis);
    } catch (IllegalArgumentException e) {
      throw invalid(e);
    }
  }

  private static ArrayException invalid(Exception cause) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Give %s a size up to 1g, such as 128m, and %s a time, such as 10s."
            .formatted(MEMORY, TIMEOUT),
        cause);
  }
}
