package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The two phases of DROP: an array is first marked, and loses its files only later. */
public final class Drops {
  /** How long a drop can be undone. */
  static final Duration UNDROP_WINDOW = Duration.ofDays(7);

  /** Marks the log of a dropped array whose files are gone. */
  private static final String EXPIRED = "expired";

  private Drops() {}

  /** Returns false if there was no live array. */
  static boolean drop(ArrayLog log) {
    Optional<Snapshot> live = log.find().filter(snapshot -> !snapshot.isDropped());
    live.ifPresent(snapshot -> log.commit(snapshot, Change.of("DROP").drop()));
    return live.isPresent();
  }

  static void undrop(String name, ArrayLog log) {
    Snapshot snapshot =
        log.find().orElseThrow(() -> cannotUndrop(name, "it was purged, or never existed"));
    if (!snapshot.isDropped()) {
      throw cannotUndrop(name, "an array of that name exists");
    }
    if (isPastWindow(log, snapshot)) {
      throw cannotUndrop(name, "it was dropped more than " + UNDROP_WINDOW.toDays() + " days ago");
    }
    log.commit(snapshot, Change.of("UNDROP").undrop());
  }

  /**
   * Deletes the data files of an array that can no longer be undropped, and returns their paths.
   * The log stays, so that this is safe beside a writer that makes a new array in the folder.
   */
  public static List<String> expire(ArrayLog log, boolean dryRun) {
    Optional<Snapshot> expired =
        log.find().filter(found -> found.isDropped() && isPastWindow(log, found));
    if (expired.isEmpty()) {
      return List.of();
    }
    Snapshot snapshot = expired.get();
    if (!dryRun && !snapshot.properties().containsKey(EXPIRED)) {
      snapshot =
          log.commit(
              snapshot,
              Change.of("EXPIRE")
                  .undrop()
                  .replace(snapshot.schema(), Map.of(EXPIRED, "true"))
                  .drop());
    }
    List<String> paths =
        Stream.concat(
                snapshot.files().stream().flatMap(DataFile::paths),
                snapshot.superseded().stream().map(Snapshot.Superseded::path))
            .filter(log.storage()::exists)
            .toList();
    if (!dryRun) {
      Requests.forEach(log.storage(), paths, log.storage()::delete);
    }
    return paths;
  }

  static ArrayException cannotUndrop(String name, String cause) {
    return new ArrayException(
        ArrayException.Code.NOT_FOUND, "Cannot undrop %s: %s.".formatted(name, cause));
  }

  static boolean isPastWindow(ArrayLog log, Snapshot dropped) {
    return dropped.properties().containsKey(EXPIRED)
        || log.now() - dropped.droppedAt() > UNDROP_WINDOW.toMillis();
  }
}
