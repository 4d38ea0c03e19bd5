package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The features that an array has gained, by name, known to this release or not. It never loses one.
 *
 * @param readers those without which it cannot be read
 * @param writers those that only changing it takes
 */
public record Features(List<String> readers, List<String> writers) {
  /** An array of format 1. */
  public static final Features NONE = new Features(List.of(), List.of());

  private static final Set<String> KNOWN =
      Arrays.stream(Feature.values()).map(Feature::stored).collect(Collectors.toUnmodifiableSet());

  public Features {
    readers = List.copyOf(new TreeSet<>(readers));
    writers = List.copyOf(new TreeSet<>(writers));
  }

  public boolean isEmpty() {
    return readers.isEmpty() && writers.isEmpty();
  }

  public boolean has(Feature feature) {
    return readers.contains(feature.stored()) || writers.contains(feature.stored());
  }

  Features with(Collection<Feature> needed) {
    List<String> moreReaders = new ArrayList<>(readers);
    List<String> moreWriters = new ArrayList<>(writers);
    for (Feature feature : needed) {
      (feature.scope() == Feature.Scope.READERS ? moreReaders : moreWriters).add(feature.stored());
    }
    return new Features(moreReaders, moreWriters);
  }

  /** Refuses a file of the log that this release could misread. */
  void checkReadable(String file) {
    refuseUnknown(readers, "Cannot read " + file, "Upgrade the jar.");
  }

  /** Refuses to go on with anything that writes to the array or deletes from it. */
  void checkWritable(String location) {
    refuseUnknown(
        writers,
        "Cannot change the array at " + location,
        "Upgrade the jar; this one can only read it.");
  }

  JsonNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    readers.forEach(json.putArray("readerFeatures")::add);
    writers.forEach(json.putArray("writerFeatures")::add);
    return json;
  }

  static Features of(JsonNode json) {
    return new Features(
        names(json.required("readerFeatures")), names(json.required("writerFeatures")));
  }

  private static List<String> names(JsonNode list) {
    List<String> names = new ArrayList<>();
    list.forEach(name -> names.add(name.asText()));
    return names;
  }

  private static void refuseUnknown(List<String> names, String action, String remedy) {
    List<String> unknown = names.stream().filter(name -> !KNOWN.contains(name)).toList();
    if (!unknown.isEmpty()) {
      throw new ArrayException(
          ArrayException.Code.NEWER_FORMAT,
          "%s: it was written by a newer release, and needs the format features %s. %s"
              .formatted(action, unknown, remedy));
    }
  }
}
