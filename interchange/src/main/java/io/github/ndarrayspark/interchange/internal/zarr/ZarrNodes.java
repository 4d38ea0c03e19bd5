package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;

/** The metadata of a store's groups and arrays: from its consolidated copy, if it has one. */
final class ZarrNodes {
  private static final String V2_ARRAY = ".zarray";
  private static final String V2_GROUP = ".zgroup";
  private static final String V2_ATTRIBUTES = ".zattrs";
  private static final String V2_CONSOLIDATED = ".zmetadata";
  private static final String V3_NODE = "zarr.json";

  private final ZarrFiles storage;
  private final ZarrFiles.Session session;

  /** By the key of the file that each stands for. Empty where the files themselves are read. */
  private final NavigableMap<String, JsonNode> consolidated = new TreeMap<>();

  /** A group or an array. */
  record Node(int version, boolean isArray, JsonNode metadata, JsonNode attributes) {}

  ZarrNodes(ZarrFiles storage, ZarrFiles.Session session) {
    this.storage = storage;
    this.session = session;
  }

  /** The folders just below a group, among the keys of files that start with a prefix. */
  static List<String> foldersAmong(NavigableSet<String> keys, String prefix, String group) {
    String start = prefix + ZarrFiles.key(group, "");
    return keys.tailSet(start).stream()
        .takeWhile(key -> key.startsWith(start))
        .filter(key -> key.indexOf('/', start.length()) > 0)
        .map(key -> key.substring(start.length(), key.indexOf('/', start.length())))
        .distinct()
        .sorted()
        .toList();
  }

  /** The top node, after which the others are taken from its consolidated metadata. */
  Optional<Node> root() {
    Optional<Node> root = at("");
    root.filter(node -> !node.isArray()).ifPresent(this::consolidate);
    return root;
  }

  Optional<Node> at(String key) {
    Optional<JsonNode> node = json(key, V3_NODE);
    if (node.isPresent()) {
      boolean isArray = node.get().path("node_type").asText().equals("array");
      return Optional.of(new Node(3, isArray, node.get(), node.get().path("attributes")));
    }
    Optional<JsonNode> array = json(key, V2_ARRAY);
    return array
        .or(() -> json(key, V2_GROUP))
        .map(
            metadata ->
                new Node(
                    2,
                    array.isPresent(),
                    metadata,
                    json(key, V2_ATTRIBUTES).orElse(Descriptions.JSON.createObjectNode())));
  }

  List<String> children(String group) {
    return consolidated.isEmpty()
        ? session.folders(group)
        : foldersAmong(consolidated.navigableKeySet(), "", group);
  }

  private void consolidate(Node root) {
    JsonNode copies =
        root.version() == 3
            ? root.metadata().at("/consolidated_metadata/metadata")
            : json("", V2_CONSOLIDATED).orElse(root.metadata()).path("metadata");
    copies
        .fieldNames()
        .forEachRemaining(
            key ->
                consolidated.put(
                    root.version() == 3 ? ZarrFiles.key(key, V3_NODE) : key, copies.get(key)));
  }

  private Optional<JsonNode> json(String folder, String name) {
    String key = ZarrFiles.key(folder, name);
    return consolidated.isEmpty()
        ? session.read(key).map(bytes -> parse(key, bytes))
        : Optional.ofNullable(consolidated.get(key));
  }

  private JsonNode parse(String key, byte[] bytes) {
    try {
      return Descriptions.JSON.readTree(new String(bytes, StandardCharsets.UTF_8));
    } catch (JsonProcessingException e) {
      throw SourceErrors.damaged(
          storage.name(key), "it is not JSON (" + e.getOriginalMessage() + ")");
    }
  }
}
