package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.log.Vacuum;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The properties of an array that steer writes and maintenance.
 *
 * @param retention how long replaced and deleted values stay readable; null for ever
 * @param grace how long files that no commit names are left alone
 */
public record ArraySettings(
    long targetFileBytes, boolean autoCompacts, Duration retention, Duration grace) {
  public static final String AUDIT_RETAIN_MS = "audit_retain_ms";
  public static final String AUTO_COMPACT = "auto_compact";
  public static final String TARGET_FILE_BYTES = "target_file_bytes";
  public static final String FILE_GRACE_MS = "file_grace_ms";

  private static final long DEFAULT_FILE_BYTES = 64L << 20;

  /** Reads properties that were checked when they were set. */
  public static ArraySettings of(Map<String, String> properties) {
    Function<String, Optional<Long>> number =
        key -> Optional.ofNullable(properties.get(key)).map(Long::valueOf);
    return new ArraySettings(
        number.apply(TARGET_FILE_BYTES).orElse(DEFAULT_FILE_BYTES),
        !"false".equalsIgnoreCase(properties.get(AUTO_COMPACT)),
        number.apply(AUDIT_RETAIN_MS).map(Duration::ofMillis).orElse(null),
        number.apply(FILE_GRACE_MS).map(Duration::ofMillis).orElse(Vacuum.DEFAULT_GRACE));
  }

  /**
   * How long a rewritten file stays for the reads that began before. No longer than the retention,
   * since it may hold values that are due to be erased.
   */
  public Duration readerGrace() {
    return retention != null && retention.compareTo(grace) < 0 ? retention : grace;
  }
}
