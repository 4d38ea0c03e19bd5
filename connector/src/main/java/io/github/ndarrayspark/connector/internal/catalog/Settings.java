package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The properties of an array that can change while it lives. */
public final class Settings {
  private static final String AUTO_COMPACT = ArraySettings.AUTO_COMPACT;
  private static final String COMMENT = "comment";
  private static final Map<String, Long> LEAST =
      Map.of(
          ArraySettings.AUDIT_RETAIN_MS,
          0L,
          ArraySettings.FILE_GRACE_MS,
          0L,
          ArraySettings.TARGET_FILE_BYTES,
          1L);

  static final List<String> NAMES =
      Stream.concat(LEAST.keySet().stream(), Stream.of(AUTO_COMPACT, COMMENT)).sorted().toList();

  private Settings() {}

  /** Whether the key is a setting, or a user's own property, whose name has a dot. */
  static boolean has(String key) {
    return NAMES.contains(key) || key.contains(".");
  }

  /** The value to store, or empty if the setting is to be left at its default. */
  static Optional<String> check(String key, String value) {
    refuseCredentials(key);
    if (value == null) {
      return Optional.empty();
    }
    if (key.equals(COMMENT) || key.contains(".")) {
      return Optional.of(value);
    }
    String word = value.strip().toLowerCase(Locale.ROOT);
    if (word.equals("null")) {
      return Optional.empty();
    }
    if (!key.equals(AUTO_COMPACT)) {
      return Optional.of(Long.toString(number(key, word, LEAST.get(key))));
    }
    if (!word.equals("true") && !word.equals("false")) {
      throw invalid(key, value, "true or false");
    }
    return Optional.of(word);
  }

  /** Reads an option that is a whole number. */
  public static long number(String key, String value, long least) {
    String expected = "a whole number, " + least + " or more";
    try {
      long number = Long.parseLong(value.strip());
      if (number < least) {
        throw invalid(key, value, expected);
      }
      return number;
    } catch (NumberFormatException e) {
      throw invalid(key, value, expected);
    }
  }

  static void refuseCredentials(String key) {
    if (key.startsWith("fs.") || key.startsWith("spark.hadoop.")) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "%s cannot be an option, since options appear in plans and logs. Put it in Hadoop's configuration."
              .formatted(key));
    }
  }

  static ArrayException invalid(String key, String value, String expected) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "%s is '%s'. Give %s.".formatted(key, value, expected));
  }
}
