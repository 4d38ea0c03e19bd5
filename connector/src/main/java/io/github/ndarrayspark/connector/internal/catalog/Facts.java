package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.internal.log.Features;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What Spark's DESCRIBE shows among an array's properties, but no option can set. */
public final class Facts {
  private static final String LABELS = "ndarray.labels";
  private static final String MODULES = "ndarray.wasm_encodings";
  private static final String TAGS = "ndarray.tags";
  private static final String FEATURES = "ndarray.features";

  public static final List<String> KEYS = List.of(LABELS, TAGS, MODULES, FEATURES);

  private Facts() {}

  /** Leaves out those that would be empty. */
  static Map<String, String> of(Snapshot array) {
    Features features = array.features();
    Map<String, String> facts = new TreeMap<>();
    facts.put(
        LABELS,
        join(
            array.schema().dimensions().stream()
                .filter(Dimension.Labelled.class::isInstance)
                .map(axis -> axis.name() + ": " + axis.domain())));
    facts.put(MODULES, join(ModuleOption.show(array.schema())));
    facts.put(TAGS, join(array.tags().stream().map(Facts::show)));
    facts.put(
        FEATURES, join(Stream.concat(features.readers().stream(), features.writers().stream())));
    facts.values().removeIf(String::isEmpty);
    return facts;
  }

  private static String show(Tag tag) {
    return tag.name() + ": version " + tag.version();
  }

  private static String join(Stream<String> items) {
    return items.collect(Collectors.joining("; "));
  }
}
