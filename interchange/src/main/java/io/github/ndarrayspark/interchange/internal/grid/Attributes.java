package io.github.ndarrayspark.interchange.internal.grid;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A variable's attributes. A value is a String or a list of Long, Float or Double. */
public record Attributes(Map<String, Object> values) {
  public static final String FILL_VALUE = "_FillValue";

  public Attributes {
    values = Map.copyOf(values);
  }

  /** The text, trimmed, or an empty string. */
  public String text(String name) {
    return values.get(name) instanceof String text ? text.trim() : "";
  }

  /** The numbers, or none. Text that spells a number counts, since some writers store them so. */
  public List<Number> numbers(String name) {
    if (values.get(name) instanceof List<?> list) {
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
    return new Attributes(more);
  }
}
