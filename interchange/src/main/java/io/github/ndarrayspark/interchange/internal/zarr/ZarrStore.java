package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the arrays of a Zarr store, version 2 or 3, and the coordinates that they inherit. */
public final class ZarrStore {
  private static final Logger LOG = LoggerFactory.getLogger(ZarrStore.class);
  private static final int MAX_DEPTH = 32;

  private final Map<String, ZarrArray> arrays = new LinkedHashMap<>();

  private ZarrStore() {}

  /** The arrays in and below a folder, or nothing where it is no Zarr array or group. */
  public static Optional<List<Variable>> variables(Configuration conf, Path folder) {
    return new ZarrStore().read(conf, new FolderStorage(folder.toString()), folder.getParent());
  }

  /** The arrays in a file, or nothing where it is no zipped store. */
  public static Optional<List<Variable>> variables(Configuration conf, SourceFile file) {
    return ZipStorage.in(file).flatMap(storage -> new ZarrStore().read(conf, storage, null));
  }

  public static boolean isZipped(SourceFile file) {
    return ZipStorage.in(file).isPresent();
  }

  private Optional<List<Variable>> read(Configuration conf, ZarrFiles storage, Path parent) {
    try (ZarrFiles.Session session = storage.open(conf)) {
      ZarrNodes nodes = new ZarrNodes(storage, session);
      ZarrNodes.Node root = nodes.root().orElse(null);
      if (root == null) {
        return Optional.empty();
      }
      visit(storage, nodes, "", root, 0);
      if (!root.isArray()) {
        inherit(conf, parent);
      }
      Map<String, Long> used = new HashMap<>();
      arrays.forEach(
          (path, array) ->
              array.lengths().forEach((name, length) -> used.put(groupOf(path) + name, length)));
      List<Variable> variables = new ArrayList<>();
      arrays.forEach(
          (path, array) -> variables.add(array.variable(name -> dimension(path, name, used))));
      boolean described = !root.isArray() && root.attributes().isObject();
      String global = described ? Descriptions.print(root.attributes()) : null;
      return Optional.of(Variable.inFile(variables, new Attributes(Map.of(), global)));
    }
  }

  private void visit(
      ZarrFiles storage, ZarrNodes nodes, String key, ZarrNodes.Node node, int depth) {
    if (node.isArray()) {
      String path = key.isEmpty() ? Variable.UNNAMED : key;
      arrays.put(path, new ZarrArray(storage, key, path, node));
    } else if (depth <= MAX_DEPTH) {
      for (String name : nodes.children(key)) {
        String child = ZarrFiles.key(key, name);
        nodes.at(child).ifPresent(each -> visit(storage, nodes, child, each, depth + 1));
      }
    }
  }

  /** A group that is opened by its own path has the coordinates of the groups around it. */
  private void inherit(Configuration conf, Path parent) {
    Map<String, Long> lacking = new TreeMap<>();
    arrays.values().forEach(array -> lacking.putAll(array.lengths()));
    arrays.keySet().forEach(path -> lacking.remove(Variable.leaf(path)));
    for (Path group = parent; group != null && !lacking.isEmpty(); group = group.getParent()) {
      ZarrFiles storage = new FolderStorage(group.toString());
      try (ZarrFiles.Session session = storage.open(conf)) {
        ZarrNodes nodes = new ZarrNodes(storage, session);
        if (nodes.root().filter(node -> !node.isArray()).isEmpty()) {
          return;
        }
        for (String name : List.copyOf(lacking.keySet())) {
          nodes
              .at(name)
              .filter(ZarrNodes.Node::isArray)
              .map(node -> new ZarrArray(storage, name, name, node))
              .filter(array -> array.lengths().equals(Map.of(name, lacking.get(name))))
              .ifPresent(array -> arrays.put(name, array));
        }
        lacking.keySet().removeAll(arrays.keySet());
      } catch (ArrayException e) {
        LOG.warn("{} gives no coordinates for {}: {}", group, lacking.keySet(), e.getMessage());
        return;
      }
    }
  }

  /** A dimension belongs to the nearest group with its coordinate, else the outermost to use it. */
  private String dimension(String array, String name, Map<String, Long> used) {
    Long length = arrays.get(array).lengths().get(name);
    String found = groupOf(array) + name;
    for (String group = groupOf(array); !arrays.containsKey(found) && !group.isEmpty(); ) {
      group = groupOf(group.substring(0, group.length() - 1));
      found = length.equals(used.get(group + name)) ? group + name : found;
    }
    return found;
  }

  /** With its closing slash. */
  private static String groupOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
