package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Locations;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.AttributeChanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Fits a change to the latest snapshot, or refuses it. All the rules of conflict are here. */
final class Rebase {
  private final String location;
  private final Snapshot base;
  private final Change change;

  /** The base is the snapshot that the writer worked from, or null when it creates the array. */
  Rebase(String location, Snapshot base, Change change) {
    if (base == null && change.replacement == null) {
      throw new IllegalArgumentException("The first commit of an array must give its schema");
    }
    for (DataFile file : change.added) {
      if (!Locations.staysInside(file.path())) {
        throw new ArrayException(
            ArrayException.Code.INVALID_ARGUMENT,
            "Cannot add '%s' to %s. Data files must lie inside the array's folder."
                .formatted(file.path(), location));
      }
    }
    this.location = location;
    this.base = base;
    this.change = change;
  }

  /** The commit that follows {@code latest} (null if no array), or null if it repeats an epoch. */
  Delta onto(Snapshot latest, long now) {
    checkArray(latest);
    if (latest == null) {
      return delta(null, now, List.of());
    }
    if (change.streamEpochs.entrySet().stream()
        .anyMatch(epoch -> latest.hasEpoch(epoch.getKey(), epoch.getValue()))) {
      return null;
    }
    latest.features().checkWritable(location);
    checkDefinition(latest);
    return delta(latest, Math.max(now, latest.systemTime() + 1), removedFiles(latest));
  }

  /** The array's features once the commit has followed {@code latest}. */
  Features features(Snapshot latest, Delta delta) {
    Set<Feature> needed = new HashSet<>(change.required);
    delta.commit().added().forEach(file -> needed.addAll(file.needs()));
    if (!delta.growth().isEmpty()) {
      needed.add(Feature.GROWN_DIMENSIONS);
    }
    if (delta.schema() != null) {
      Arrays.stream(Feature.values())
          .filter(feature -> feature.isNeededBy(delta.schema()))
          .forEach(needed::add);
    }
    return (latest == null ? Features.NONE : latest.features()).with(needed);
  }

  private void checkArray(Snapshot latest) {
    if (base == null) {
      if (latest != null) {
        throw new ArrayException(
            ArrayException.Code.ALREADY_EXISTS,
            "There is already an array at %s. Replace it or choose another place."
                .formatted(location));
      }
    } else if (latest == null || !latest.id().equals(base.id())) {
      throw arrayRemoved();
    } else if (latest.isDropped() && !change.undrops) {
      throw new ArrayException(
          ArrayException.Code.COMMIT_CONFLICT,
          "Cannot commit %s: the array at %s is dropped. UNDROP it first."
              .formatted(change.operation, location));
    } else if (!latest.isDropped() && change.undrops) {
      throw conflict("the array is not dropped");
    }
  }

  private void checkDefinition(Snapshot latest) {
    if (change.exclusive && latest.version() != base.version()) {
      throw conflict("another writer committed");
    }
    if (change.replacement != null || change.drops) {
      return;
    }
    if (latest.definedIn() != base.definedIn()) {
      throw conflict("the array was replaced in version " + latest.definedIn());
    }
    if (Tagging.forbidsPurge(change, base, latest)) {
      throw conflict("a version was tagged");
    }
    if (!(change.added.isEmpty() && change.marked.isEmpty())
        && !AttributeChanges.dropped(base.schema(), latest.schema()).isEmpty()) {
      throw conflict("an attribute was dropped");
    }
    if (latest.version() != base.version()) {
      change
          .objection
          .apply(latest)
          .ifPresent(
              cause -> {
                throw conflict(cause);
              });
    }
    // Files number their columns, and these numbers now mean another writer's attributes.
    if (!change.addedAttributes.isEmpty()
        && !change.added.isEmpty()
        && latest.schema().columnCount() != base.schema().columnCount()) {
      throw conflict("another writer added attributes");
    }
  }

  private List<DataFile> removedFiles(Snapshot latest) {
    if (change.replacement != null) {
      return latest.files();
    }
    List<DataFile> removed = new ArrayList<>();
    if (change.superseded.isEmpty() && change.retired.isEmpty() && !change.overwrites) {
      return removed;
    }
    Map<String, DataFile> wanted = new LinkedHashMap<>(change.superseded);
    wanted.putAll(change.retired);
    for (DataFile file : latest.files()) {
      DataFile seen = wanted.remove(file.path());
      if (seen != null
          && (seen.removedAt() != file.removedAt() || seen.lastMarkedAt() != file.lastMarkedAt())) {
        throw conflict("another writer deleted or overwrote the cells of " + file.path());
      }
      if (seen != null || (change.overwrites && file.removedAt() == DataFile.NEVER)) {
        removed.add(file);
      }
    }
    if (!wanted.isEmpty()) {
      throw conflict("another writer rewrote " + wanted.keySet().iterator().next());
    }
    return removed;
  }

  private Delta delta(Snapshot latest, long time, List<DataFile> removed) {
    boolean redefines = change.replacement != null;
    List<DataFile> added = change.added.stream().map(file -> file.committedAt(time)).toList();
    // A file that gains marks is listed as leaving and coming, but counts as neither.
    List<DataFile> marked = change.marked.stream().map(file -> file.committedAt(time)).toList();
    long horizon =
        latest == null
            ? Snapshot.NO_HORIZON
            : Math.max(latest.horizon(), redefines ? time : latest.horizon());
    return new Delta(
        change.id(),
        new Commit(
            latest == null ? 0 : latest.version() + 1,
            time,
            change.operation,
            cells(added),
            cells(removed) - cells(marked),
            added.size(),
            removed.size() - marked.size(),
            Stream.concat(marked.stream(), added.stream()).toList()),
        redefines,
        change.overwrites,
        schema(latest),
        properties(redefines ? null : latest),
        Growing.onto(change, base, latest, location),
        Tagging.after(change, latest, location),
        Math.max(horizon, change.horizon),
        change.drops ? time : DataFile.NEVER,
        change.vacuumedThrough,
        Map.copyOf(change.streamEpochs),
        redefines ? List.of() : List.copyOf(change.superseded.keySet()),
        List.copyOf(change.retired.keySet()));
  }

  private ArraySchema schema(Snapshot latest) {
    if (change.addedAttributes.isEmpty() && change.alterations.isEmpty()) {
      return change.replacement;
    }
    ArraySchema schema = change.replacement != null ? change.replacement : latest.schema();
    for (UnaryOperator<ArraySchema> alteration : change.alterations) {
      schema = alteration.apply(schema);
    }
    boolean namesRecur =
        !change.alterations.isEmpty()
            || (latest != null && latest.features().has(Feature.CHANGED_ATTRIBUTES));
    return namesRecur
        ? AttributeChanges.add(schema, change.addedAttributes, latest.version() + 1)
        : schema.withAddedAttributes(change.addedAttributes);
  }

  private Map<String, String> properties(Snapshot kept) {
    if (kept != null && change.setProperties.isEmpty() && change.unsetProperties.isEmpty()) {
      return null;
    }
    Map<String, String> properties = new HashMap<>(kept == null ? Map.of() : kept.properties());
    properties.putAll(change.setProperties);
    properties.keySet().removeAll(change.unsetProperties);
    return Map.copyOf(properties);
  }

  private static long cells(List<DataFile> files) {
    return files.stream().mapToLong(file -> file.cells() - file.markedCells()).sum();
  }

  ArrayException arrayRemoved() {
    return conflict("the array was removed");
  }

  ArrayException conflict(String cause) {
    return new ArrayException(
        ArrayException.Code.COMMIT_CONFLICT,
        "Cannot commit %s to %s: %s in the meantime. Nothing was changed; run it again."
            .formatted(change.operation, location, cause));
  }
}
