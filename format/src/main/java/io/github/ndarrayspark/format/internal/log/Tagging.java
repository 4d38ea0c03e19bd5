package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The rules for tags when a change meets the latest snapshot. */
final class Tagging {
  private Tagging() {}

  /** All tags after the change, or null if they stay. */
  static List<Tag> after(Change change, Snapshot latest, String location) {
    if (latest != null && change.replacement != null && !latest.tags().isEmpty()) {
      if (latest.isDropped()) {
        return List.of();
      }
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          ("Cannot replace the array at %s, as its tags %s would lose their cells. Use INSERT"
                  + " OVERWRITE, or ALTER ARRAY ... DROP TAG first.")
              .formatted(location, latest.tags().stream().map(Tag::name).toList()));
    }
    if (change.newTag == null && change.droppedTag == null) {
      return null;
    }
    List<Tag> tags = new ArrayList<>(latest.tags());
    if (change.droppedTag != null) {
      tags.remove(latest.tag(change.droppedTag));
    }
    if (change.newTag != null) {
      check(change.newTag, latest);
      tags.add(change.newTag);
    }
    return List.copyOf(tags);
  }

  /** Whether a purge was planned without a tag that has since come to keep what it would erase. */
  static boolean forbidsPurge(Change change, Snapshot base, Snapshot latest) {
    Retained planned = Retained.of(base, change.horizon);
    return change.horizon != Snapshot.NO_HORIZON
        && latest.tags().stream().anyMatch(tag -> !planned.has(tag.systemTime()));
  }

  private static void check(Tag tag, Snapshot latest) {
    if (tag.name().isBlank() || tag.name().strip().matches("[-+]?[0-9]+")) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "A tag cannot be called '%s', which would read as a version. Give a name with a letter."
              .formatted(tag.name()));
    }
    Optional<Tag> taken = latest.findTag(tag.name());
    if (taken.isPresent()) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "The tag '%s' already names version %d. Drop it first, or choose another name."
              .formatted(tag.name(), taken.get().version()));
    }
    Retained.of(latest).check(tag.systemTime(), "tag version " + tag.version());
  }
}
