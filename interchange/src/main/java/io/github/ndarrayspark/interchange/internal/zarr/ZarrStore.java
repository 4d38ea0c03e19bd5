package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Finds the arrays of a Zarr store, version 2 or 3. */
public final class ZarrStore {
  private static final String V2_ARRAY = ".zarray";
  private static final String V2_GROUP = ".zgroup";
  private static final String V2_ATTRIBUTES = ".zattrs";
  private static final String V3_NODE = "zarr.json";
  private static final int MAX_DEPTH = 32;
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final Configuration conf;
  private final List<Variable> variables = new ArrayList<>();

  private JsonNode global = JSON.createObjectNode();

  private ZarrStore(Configuration conf) {
    this.conf = conf;
  }

  /** The arrays in and below a folder, or nothing where it is no Zarr array or group. */
  public static Optional<List<Variable>> variables(Configuration conf, Path folder) {
    ZarrStore store = new ZarrStore(conf);
    if (!store.visit(folder, "", 0)) {
      return Optional.empty();
    }
    String global = store.global.isObject() ? Descriptions.print(store.global) : null;
    return Optional.of(Variable.inFile(store.variables, new Attributes(Map.of(), global)));
  }

  private boolean visit(Path folder, String path, int depth) {
    String name = path.isEmpty() ? Variable.UNNAMED : path;
    Optional<JsonNode> node = json(folder, V3_NODE);
    if (node.isPresent() && node.get().path("node_type").asText().equals("array")) {
      variables.add(ZarrArray.version3(folder, name, node.get()));
      return true;
    }
    Optional<JsonNode> array = node.isPresent() ? Optional.empty() : json(folder, V2_ARRAY);
    if (array.isPresent()) {
      JsonNode attributes = json(folder, V2_ATTRIBUTES).orElse(JSON.createObjectNode());
      variables.add(ZarrArray.version2(folder, name, array.get(), attributes));
      return true;
    }
    if (depth > MAX_DEPTH || (node.isEmpty() && json(folder, V2_GROUP).isEmpty())) {
      return false;
    }
    if (depth == 0) {
      global =
          node.map(root -> root.path("attributes"))
              .or(() -> json(folder, V2_ATTRIBUTES))
              .orElse(global);
    }
    for (Path child : folders(folder)) {
      visit(child, (path.isEmpty() ? "" : path + "/") + child.getName(), depth + 1);
    }
    return true;
  }

  private List<Path> folders(Path folder) {
    try {
      return Arrays.stream(folder.getFileSystem(conf).listStatus(folder))
          .filter(FileStatus::isDirectory)
          .map(FileStatus::getPath)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw SourceErrors.unreadable(folder, e);
    }
  }

  private Optional<JsonNode> json(Path folder, String name) {
    return SourceFile.openIfPresent(conf, new Path(folder, name)).map(ZarrStore::parse);
  }

  private static JsonNode parse(SourceFile file) {
    try (file) {
      return JSON.readTree(new String(file.readAll(), StandardCharsets.UTF_8));
    } catch (JsonProcessingException e) {
      throw SourceErrors.damaged(file.path(), "it is not JSON (" + e.getOriginalMessage() + ")");
    }
  }
}
