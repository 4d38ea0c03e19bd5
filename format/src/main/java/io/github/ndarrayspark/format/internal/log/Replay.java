package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.AttributeChanges;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Applies commits to a snapshot, copying its lists once however many commits there are. */
final class Replay {
  private final ArrayList<DataFile> files = new ArrayList<>();
  private final List<Snapshot.Superseded> superseded = new ArrayList<>();
  private final Map<String, Long> streamEpochs = new HashMap<>();

  private final List<Outgrown> outgrown = new ArrayList<>();

  private Replay() {}

  /**
   * The snapshot after the last deltas of an entry, which follow {@code start}, or begin the array
   * if it is null.
   */
  static Snapshot apply(Entry entry, Snapshot start, List<Delta> deltas) {
    return deltas.isEmpty() ? start : new Replay().run(entry, start, deltas);
  }

  private Snapshot run(Entry entry, Snapshot start, List<Delta> deltas) {
    long createdAt = deltas.get(0).commit().systemTime();
    long definedIn = 0;
    ArraySchema schema = null;
    Map<String, String> properties = Map.of();
    List<Tag> tags = List.of();
    if (start != null) {
      createdAt = start.createdAt();
      definedIn = start.definedIn();
      schema = start.schema();
      properties = start.properties();
      tags = start.tags();
      outgrown.addAll(start.outgrown());
      int added = deltas.stream().mapToInt(delta -> delta.commit().added().size()).sum();
      files.ensureCapacity(start.files().size() + added);
      files.addAll(start.files());
      superseded.addAll(start.superseded());
      streamEpochs.putAll(start.streamEpochs());
    }
    for (Delta delta : deltas) {
      definedIn = delta.redefines() ? delta.version() : definedIn;
      ArraySchema before = schema;
      schema = grow(delta.schema() != null ? delta.schema() : schema, delta);
      tags = delta.tags() != null ? delta.tags() : tags;
      properties = delta.properties() != null ? delta.properties() : properties;
      streamEpochs.putAll(delta.streamEpochs());
      changeFiles(delta);
      if (before != null && delta.schema() != null && !delta.redefines()) {
        for (int column : AttributeChanges.dropped(before, schema)) {
          files.replaceAll(file -> file.withoutColumn(column, delta.commit().systemTime()));
        }
      }
    }
    Delta last = deltas.get(deltas.size() - 1);
    return new Snapshot(
        entry.arrayId(),
        last.version(),
        last.id(),
        entry.features(),
        last.commit().systemTime(),
        createdAt,
        definedIn,
        schema,
        properties,
        last.horizon(),
        last.droppedAt(),
        Map.copyOf(streamEpochs),
        Collections.unmodifiableList(files),
        Collections.unmodifiableList(superseded),
        tags,
        Collections.unmodifiableList(outgrown));
  }

  private ArraySchema grow(ArraySchema schema, Delta delta) {
    if (delta.redefines()) {
      outgrown.clear();
    }
    ArraySchema grown = schema;
    for (Growth growth : delta.growth()) {
      long[] old = Growth.bounds(grown.dimensions().get(growth.axis()));
      outgrown.add(new Outgrown(delta.commit().systemTime(), growth.axis(), old[0], old[1]));
      grown = growth.applyTo(grown);
    }
    return grown;
  }

  private void changeFiles(Delta delta) {
    long time = delta.commit().systemTime();
    if (delta.vacuumedThrough() != Long.MIN_VALUE) {
      superseded.removeIf(file -> file.at() <= delta.vacuumedThrough());
    }
    List<String> leaving =
        delta.redefines() ? files.stream().map(DataFile::path).toList() : delta.superseded();
    if (!leaving.isEmpty()) {
      Set<String> paths = new LinkedHashSet<>(leaving);
      List<String> marks =
          files.stream()
              .filter(file -> paths.contains(file.path()))
              .flatMap(file -> file.marks().stream())
              .map(MarkFile::path)
              .toList();
      files.removeIf(file -> paths.contains(file.path()));
      paths.addAll(marks);
      delta.commit().added().stream().flatMap(DataFile::paths).forEach(paths::remove);
      paths.forEach(path -> superseded.add(new Snapshot.Superseded(path, time)));
    }
    if (delta.overwrites() || !delta.retired().isEmpty()) {
      Set<String> retired = new HashSet<>(delta.retired());
      files.replaceAll(
          file ->
              file.removedAt() == DataFile.NEVER
                      && (delta.overwrites() || retired.contains(file.path()))
                  ? file.withRemovedAt(time)
                  : file);
    }
    files.addAll(delta.commit().added());
  }
}
