package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.format.ArrayException;
import java.util.Arrays;
import java.util.List;

/**
 * How an NDARRAY function is called.
 *
 * @param required how many of the parameters must be given
 * @param takesTimes whether AS OF may follow, or the same as named arguments
 */
record Signature(
    String name, List<String> parameters, int required, boolean takesTimes, String description) {
  /** Reads {@code NAME(a, b [, c])}. */
  static Signature of(String text, boolean takesTimes, String description) {
    int open = text.indexOf('(');
    int optional = text.contains("[") ? text.indexOf('[') : text.length();
    return new Signature(
        text.substring(0, open),
        words(text.substring(open)),
        words(text.substring(open, optional)).size(),
        takesTimes,
        description);
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split("\\W+")).filter(word -> !word.isEmpty()).toList();
  }

  ArrayException misuse(String problem) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Cannot call %s: %s. Call it as %s.".formatted(name, problem, usage()));
  }

  String usage() {
    StringBuilder text =
        new StringBuilder(name + "(" + String.join(", ", parameters.subList(0, required)));
    for (int i = required; i < parameters.size(); i++) {
      text.append(i == 0 ? "[" : " [, ").append(parameters.get(i));
    }
    return text + "]".repeat(parameters.size() - required) + ")";
  }
}
