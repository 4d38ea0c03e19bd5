package io.github.ndarrayspark.format.internal.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The stored form of a schema. Malformed input throws an unchecked exception. */
public final class SchemaJson {
  private SchemaJson() {}

  public static ObjectNode write(ArraySchema schema) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode dimensions = json.putArray("dimensions");
    schema.dimensions().forEach(dimension -> write(dimension, dimensions.addObject()));
    ArrayNode attributes = json.putArray("attributes");
    schema.attributes().forEach(field -> write(field, attributes.addObject()));
    schema.sortColumns().forEach(json.putArray("sortColumns")::add);
    return json.put("cellOrder", schema.cellOrder().toString())
        .put("allowsDuplicates", schema.allowsDuplicates())
        .put("cellCapacity", schema.cellCapacity());
  }

  public static ArraySchema read(JsonNode json) {
    return new ArraySchema(
        list(json.required("dimensions"), SchemaJson::dimension),
        list(json.required("attributes"), SchemaJson::field),
        list(json.required("sortColumns"), JsonNode::asText),
        CellOrder.parse(json.required("cellOrder").asText()),
        json.required("allowsDuplicates").asBoolean(),
        json.required("cellCapacity").asInt());
  }

  public static void writeLabels(Vector labels, ObjectNode json) {
    json.put("labelCount", labels.length());
    json.put("labels", Base64.getEncoder().encodeToString(Codec.encode(labels, null)));
  }

  public static Vector readLabels(JsonNode json, DType type) {
    byte[] bytes = Base64.getDecoder().decode(json.required("labels").asText());
    return Codec.view(bytes, 0, bytes.length, type, json.required("labelCount").asInt())
        .canonical();
  }

  private static void write(Field field, ObjectNode json) {
    json.put("name", field.name()).put("type", field.type().toString());
    json.put("nullable", field.nullable());
    if (!field.metadata().isEmpty()) {
      ObjectNode metadata = json.putObject("metadata");
      new TreeMap<>(field.metadata()).forEach(metadata::put);
    }
  }

  private static void write(Dimension dimension, ObjectNode json) {
    write(dimension.field(), json);
    if (dimension instanceof Dimension.Integral axis) {
      json.put("first", axis.first()).put("last", axis.last()).put("extent", axis.extent());
    } else if (dimension instanceof Dimension.Real axis) {
      json.put("low", axis.low()).put("high", axis.high()).put("extent", axis.extent());
    } else if (dimension instanceof Dimension.Text axis) {
      json.put("extent", axis.extent());
    } else if (dimension instanceof Dimension.Labelled axis) {
      writeLabels(axis.labels(), json.put("extent", axis.extent()));
    }
  }

  private static Field field(JsonNode json) {
    Map<String, String> metadata = new HashMap<>();
    JsonNode entries = json.path("metadata");
    entries.fieldNames().forEachRemaining(key -> metadata.put(key, entries.get(key).asText()));
    return new Field(
        json.required("name").asText(),
        DType.parse(json.required("type").asText()),
        json.required("nullable").asBoolean(),
        metadata);
  }

  private static Dimension dimension(JsonNode json) {
    Field field = field(json);
    JsonNode extent = json.required("extent");
    if (json.has("labels")) {
      return new Dimension.Labelled(field, readLabels(json, field.type()), extent.asLong());
    } else if (field.type().equals(DType.STRING)) {
      return new Dimension.Text(field, extent.asLong());
    } else if (field.type().equals(DType.FLOAT64)) {
      return new Dimension.Real(
          field,
          json.required("low").asDouble(),
          json.required("high").asDouble(),
          extent.asDouble());
    }
    return new Dimension.Integral(
        field, json.required("first").asLong(), json.required("last").asLong(), extent.asLong());
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    array.forEach(item -> items.add(read.apply(item)));
    return items;
  }
}
