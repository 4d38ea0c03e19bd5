package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;

/** The JSON that entries and checkpoints share. Malformed input throws an unchecked exception. */
final class LogJson {
  /** The labels of a dimension are one string, which may pass Jackson's usual limit. */
  static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  private LogJson() {}

  static long number(JsonNode json, String name) {
    JsonNode value = json.required(name);
    if (!value.isIntegralNumber() || !value.canConvertToLong()) {
      throw new IllegalArgumentException(name + " is not a whole number");
    }
    return value.longValue();
  }

  static long number(JsonNode json, String name, long absent) {
    return json.has(name) ? number(json, name) : absent;
  }

  static void putUnless(ObjectNode json, String name, long value, long absent) {
    if (value != absent) {
      json.put(name, value);
    }
  }

  static UUID uuid(JsonNode json, String name) {
    return UUID.fromString(json.required(name).asText());
  }

  /** Writes a map as a list of pairs, since Jackson limits the length of an object's keys. */
  static void putPairs(ObjectNode json, String name, Map<String, ?> map) {
    ArrayNode pairs = json.putArray(name);
    new TreeMap<>(map).forEach((key, value) -> pairs.addArray().add(key).addPOJO(value));
  }

  static <T> Map<String, T> pairs(JsonNode json, String name, Function<JsonNode, T> read) {
    Map<String, T> map = new HashMap<>();
    json.path(name)
        .forEach(pair -> map.put(pair.required(0).asText(), read.apply(pair.required(1))));
    return Map.copyOf(map);
  }
}
