package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;

/** A name for a version, which keeps that version readable whatever the retention. */
public record Tag(String name, long version, long systemTime) {
  static void write(ObjectNode json, List<Tag> tags) {
    ArrayNode items = json.putArray("tags");
    for (Tag tag : tags) {
      items
          .addObject()
          .put("name", tag.name)
          .put("version", tag.version)
          .put("systemTime", tag.systemTime);
    }
  }

  static List<Tag> read(JsonNode json) {
    List<Tag> tags = new ArrayList<>();
    for (JsonNode item : json.path("tags")) {
      tags.add(
          new Tag(
              item.required("name").asText(),
              LogJson.number(item, "version"),
              LogJson.number(item, "systemTime")));
    }
    return List.copyOf(tags);
  }
}
