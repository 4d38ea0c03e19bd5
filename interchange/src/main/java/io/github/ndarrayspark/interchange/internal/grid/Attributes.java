package io.github.ndarrayspark.interchange.internal.grid;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A variable's attributes. A value is a String, or a list of Long, Float, Double or String.
 *
 * @param json the attributes as the file spells them, if it does so in JSON; otherwise null
 */
public record Attributes(Map<String, Object> values, String json) {
  public static final String FILL_VALUE = "_FillValue";

  public Attributes {
    values = Map.copyOf(values);
  }

  public Attributes(Map<String, Object> values) {
    this(values, null);
  }

  /** The text, trimmed, or an empty string. */
  public String text(String name) {
    Object value = values.get(name);
    return (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
        .filter(String.class::isInstance)
        .map(Object::toString)
        .collect(Collectors.joining(" "))
        .trim();
  }

  /** The numbers, or none. Text that spells a number counts, since some writers store them so. */
  public List<Number> numbers(String name) {
    if (values.get(name) instanceof List<?> list && text(name).isEmpty()) {
      return list.stream().map(Number.class::cast).toList();
    }
    try {
      return List.of(Double.valueOf(text(name)));
    } catch (NumberFormatException e) {
      return List.of();
    }
  }

  /** These attributes, with one more unless it is there already. */
  public Attributes withDefault(String name, Object value) {
    Map<String, Object> more = new HashMap<>(values);
    more.putIfAbsent(name, value);
    return new Attributes(more, json);
  }
}
