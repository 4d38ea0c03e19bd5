package io.github.ndarrayspark.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One line of a {@code cases/*.jsonl} file: a query, and its rows or the fact that it is refused.
 *
 * <p>In {@code setup}, {@code @mark t} binds {@code ${t}} to the clock in epoch milliseconds. A
 * statement after {@code @try} may be refused. Numbers compare by value within {@code tol}, which
 * is relative above 1.
 */
public record Case(JsonNode json) {
  String id() {
    return json.get("id").asText();
  }

  String sql() {
    return json.get("sql").asText();
  }

  boolean expectsError() {
    return json.path("error").asBoolean();
  }

  /** What is wrong with this answer, if anything. */
  Optional<String> judge(List<List<Object>> rows) {
    if (expectsError()) {
      return Optional.of("expected an error, got " + rows);
    }
    return matches(json.get("rows"), rows)
        ? Optional.empty()
        : Optional.of("expected " + json.get("rows") + ", got " + rows);
  }

  /** Whether this is a refusal, which names its error class, and not a crash. */
  public static boolean isRefusal(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    return message.matches("(?s).*\\[[A-Z_.]{8,}].*") && !message.contains("INTERNAL_ERROR");
  }

  /** What is wrong with this failure, if anything. */
  Optional<String> judge(Exception failure) {
    return expectsError()
            && isRefusal(failure)
            && failure.getMessage().contains(json.path("mentions").asText())
        ? Optional.empty()
        : Optional.of("failed with " + failure.toString().lines().limit(3).toList());
  }

  private boolean matches(JsonNode expected, Object actual) {
    if (expected.isArray()) {
      return actual instanceof List<?> items
          && items.size() == expected.size()
          && IntStream.range(0, items.size()).allMatch(i -> matches(expected.get(i), items.get(i)));
    }
    if (expected.isNumber()) {
      double tolerance =
          json.path("tol").asDouble(1e-9) * Math.max(1, Math.abs(expected.asDouble()));
      return actual instanceof Number number
          && Math.abs(number.doubleValue() - expected.asDouble()) <= tolerance;
    }
    if (expected.isBoolean()) {
      return Objects.equals(actual, expected.asBoolean());
    }
    return expected.isNull() ? actual == null : expected.asText().equals(actual);
  }
}
