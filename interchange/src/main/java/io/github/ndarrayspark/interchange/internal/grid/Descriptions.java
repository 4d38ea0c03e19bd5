package io.github.ndarrayspark.interchange.internal.grid;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * What a file says about its variables beyond their values, kept as JSON in columns' metadata so
 * that it follows them through queries and can be written out again.
 */
public final class Descriptions {
  /**
   * On a variable's column: its {@link #ATTRIBUTES}, the {@link #ENCODING} that reading has undone,
   * and its own {@link #DIMENSIONS} where they are not those of the grid.
   */
  public static final String VARIABLE = "ndarray.variable";

  /** On the first dimension: the file's own {@link #ATTRIBUTES}, and its {@link SideVariables}. */
  public static final String DATASET = "ndarray.dataset";

  public static final String ATTRIBUTES = "attributes";
  public static final String ENCODING = "encoding";
  public static final String DIMENSIONS = "dimensions";

  /** Spells NaN and the infinities as Python's JSON does. */
  public static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  /** Holds the attributes of values that are decoded already, so that none is applied again. */
  private static final String DECODED = "_ndarray_attributes";

  private static final List<String> PACKING =
      List.of(Attributes.FILL_VALUE, "missing_value", "scale_factor", "add_offset", "_Unsigned");

  /** How formats spell their own structure. */
  private static final List<String> STRUCTURE =
      List.of(
          Decoder.DEFAULT_FILL,
          "_ARRAY_DIMENSIONS",
          "_NCProperties",
          "_nc3_strict",
          "_Netcdf4Coordinates",
          "_Netcdf4Dimid",
          "DIMENSION_LIST",
          "REFERENCE_LIST");

  private Descriptions() {}

  /** The object that some text holds; an empty one for null. */
  public static ObjectNode parse(String json) {
    try {
      return json == null ? JSON.createObjectNode() : JSON.readValue(json, ObjectNode.class);
    } catch (JsonProcessingException e) {
      throw SourceErrors.invalid(
          "A column's metadata holds `%s` where a JSON object belongs. Remove that entry."
              .formatted(json));
    }
  }

  /** The text of a node, as {@link #parse} reads it. */
  public static String print(JsonNode json) {
    try {
      return JSON.writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** All attributes that a user would see, as the file has them. */
  static ObjectNode of(Attributes declared) {
    ObjectNode all = parse(declared.json());
    if (all.get(DECODED) instanceof ObjectNode decoded) {
      return decoded;
    }
    new TreeMap<>(declared.values())
        .forEach(
            (name, value) -> {
              boolean isEmpty = value instanceof List<?> list && list.isEmpty();
              if (!isEmpty && (!all.has(name) || name.equals(Attributes.FILL_VALUE))) {
                all.set(name, node(value));
              }
            });
    if (declared.text("CLASS").equals("DIMENSION_SCALE")) {
      all.remove(List.of("CLASS", "NAME"));
    }
    return all.remove(STRUCTURE);
  }

  /**
   * Describes a variable as it is once decoded.
   *
   * @param unpack gives a stored number's value, or is null where numbers are not packed
   */
  static String variable(
      Attributes declared, boolean masked, boolean dated, DoubleUnaryOperator unpack) {
    ObjectNode description = JSON.createObjectNode();
    ObjectNode attributes = of(declared);
    ObjectNode encoding = JSON.createObjectNode();
    if (!parse(declared.json()).has(DECODED)) {
      List<String> undone = new ArrayList<>(masked ? PACKING : List.of());
      undone.addAll(dated ? List.of(TimeUnits.UNITS, TimeUnits.CALENDAR) : List.of());
      undone.stream()
          .filter(attributes::has)
          .forEach(name -> encoding.set(name, attributes.remove(name)));
      if (unpack != null) {
        unpackLimits(attributes, encoding, unpack);
      }
    }
    description.set(ATTRIBUTES, attributes);
    description.set(ENCODING, encoding);
    return print(description);
  }

  /** A column's metadata, saying that the variable lies along these dimensions alone. */
  static Map<String, String> along(Map<String, String> metadata, List<String> dimensions) {
    ObjectNode description = parse(metadata.get(VARIABLE));
    dimensions.forEach(description.putArray(DIMENSIONS)::add);
    Map<String, String> more = new HashMap<>(metadata);
    more.put(VARIABLE, print(description));
    return more;
  }

  /** A column's metadata without some entries of its encoding. */
  static Map<String, String> without(Map<String, String> metadata, List<String> keys) {
    ObjectNode description = parse(metadata.get(VARIABLE));
    if (description.get(ENCODING) instanceof ObjectNode encoding) {
      encoding.remove(keys);
    }
    Map<String, String> less = new HashMap<>(metadata);
    less.keySet().removeAll(keys);
    less.put(VARIABLE, print(description));
    return less;
  }

  /** Limits in packed units would mask the unpacked values once these are written out. */
  private static void unpackLimits(
      ObjectNode attributes, ObjectNode encoding, DoubleUnaryOperator unpack) {
    JsonNode range = attributes.path("valid_range");
    if (range.size() == 2 && range.path(0).isIntegralNumber()) {
      encoding.set("valid_range", range);
      DoubleStream.of(range.path(0).asDouble(), range.path(1).asDouble())
          .map(unpack)
          .sorted()
          .forEach(attributes.putArray("valid_range")::add);
    }
    List<String> ends = List.of("valid_min", "valid_max");
    ends.stream()
        .filter(name -> attributes.path(name).isIntegralNumber())
        .forEach(name -> encoding.set(name, attributes.remove(name)));
    boolean falls = unpack.applyAsDouble(1000) < unpack.applyAsDouble(0);
    for (int end = 0; end < 2; end++) {
      if (encoding.has(ends.get(end))) {
        attributes.put(
            ends.get(falls ? 1 - end : end),
            unpack.applyAsDouble(encoding.get(ends.get(end)).asDouble()));
      }
    }
  }

  private static JsonNode node(Object value) {
    if (value instanceof List<?> list) {
      List<JsonNode> items = list.stream().map(Descriptions::node).toList();
      return items.size() == 1 ? items.get(0) : JSON.createArrayNode().addAll(items);
    }
    return value instanceof Float single
        ? JSON.getNodeFactory().numberNode(single.doubleValue())
        : JSON.valueToTree(value);
  }
}
