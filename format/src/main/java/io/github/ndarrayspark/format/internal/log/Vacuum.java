package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Locations;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Deletes what an array no longer needs. Each step is safe beside writers, and can be repeated. */
public final class Vacuum {
  /** The folder of data files, the only one besides the log in which anything is deleted. */
  public static final String DATA = "data";

  /** How long a file that no commit names is left for a write that may still be running. */
  public static final Duration DEFAULT_GRACE = Duration.ofDays(3);

  private static final Duration ENDLESS = Duration.ofMillis(Long.MAX_VALUE / 2);

  private final ArrayLog log;
  private final Storage storage;
  private final Duration supersededFor;
  private final Duration grace;

  private Vacuum(ArrayLog log, Duration supersededFor, Duration grace) {
    if (supersededFor.isNegative() || grace.isNegative()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "A grace period cannot be negative. Give 0 or more.");
    }
    this.log = log;
    this.storage = log.storage();
    this.supersededFor = supersededFor;
    this.grace = grace;
  }

  /** A vacuum with both periods at {@link #DEFAULT_GRACE}. */
  public static Vacuum of(ArrayLog log) {
    return new Vacuum(log, DEFAULT_GRACE, DEFAULT_GRACE);
  }

  /** Sets how long a superseded file is left for reads that began before; zero deletes all. */
  public Vacuum supersededFor(Duration period) {
    return new Vacuum(log, period, grace);
  }

  /** Sets how long a file that no commit names is left. It must exceed the longest write. */
  public Vacuum grace(Duration period) {
    return new Vacuum(log, supersededFor, period);
  }

  /** The files that {@link #run} would delete. */
  public List<StoredFile> dryRun() {
    return plan().files();
  }

  /** Deletes old superseded files, unnamed files and the log's leftovers, and returns them. */
  public List<StoredFile> run() {
    Plan plan = plan();
    Requests.forEach(storage, plan.files(), file -> storage.delete(file.path()));
    forget(plan.snapshot(), plan.supersededCutoff());
    return plan.files();
  }

  /** Deletes only the old superseded files, which takes no listing, and returns their paths. */
  public List<String> deleteSuperseded() {
    Snapshot snapshot = log.headToChange().snapshot();
    long cutoff = supersededCutoff(snapshot);
    Set<String> paths = new LinkedHashSet<>();
    snapshot.superseded().stream()
        .filter(file -> file.at() <= cutoff && file.path().startsWith(DATA + "/"))
        .forEach(file -> paths.add(file.path()));
    if (!paths.isEmpty()) {
      snapshot.files().stream().flatMap(DataFile::paths).forEach(paths::remove);
      Requests.forEach(storage, List.copyOf(paths), storage::delete);
      forget(snapshot, cutoff);
    }
    return List.copyOf(paths);
  }

  /** Removes from the log all that it says of superseded files but their paths. Adds a commit. */
  public void scrub() {
    new Scrub(log).run();
  }

  /**
   * Deletes the array for good: its data files, its log, and its folder if that leaves it empty.
   * Other files and nested arrays stay. It works on a damaged array too.
   */
  public void destroy() {
    try {
      Snapshot latest = log.headToChange().snapshot();
      if (!latest.isDropped()) {
        log.commit(latest, Change.of("DROP").drop());
      }
    } catch (ArrayException e) {
      if (!LogFiles.mayBeRace(e) && e.code() != ArrayException.Code.COMMIT_CONFLICT) {
        throw e;
      }
    }
    List<Long> segments = Segment.numbers(storage);
    if (segments.isEmpty()) {
      return;
    }
    List<StoredFile> data = new ArrayList<>();
    if (collectData(data)) {
      storage.deleteFolder(DATA);
    } else {
      Requests.forEach(storage, data, file -> storage.delete(file.path()));
    }
    // Oldest first, so that a crash cannot bring back a version from before the drop.
    long last = segments.get(segments.size() - 1);
    storage.delete(LogFiles.LATEST);
    segments.stream()
        .filter(number -> number < last)
        .forEach(number -> storage.deleteFolder(Segment.folder(number)));
    Segment newest = Segment.list(storage, last);
    if (!newest.isEmpty()) {
      List<StoredFile> older = List.copyOf(newest.entries().headMap(newest.newest()).values());
      Requests.forEach(storage, older, file -> storage.delete(file.path()));
    }
    storage.deleteFolder(Segment.LOG);
    if (storage.list("").isEmpty()) {
      storage.delete("");
    }
  }

  private record Plan(Snapshot snapshot, long supersededCutoff, List<StoredFile> files) {}

  private Plan plan() {
    // Listing first means that a file committed meanwhile is seen as named.
    long unnamedCutoff = ago(grace);
    List<StoredFile> found = new ArrayList<>();
    collectData(found);
    Head head = log.headToChange();
    Snapshot snapshot = head.snapshot();
    long cutoff = supersededCutoff(snapshot);
    Map<String, Long> leftAt = new HashMap<>();
    snapshot.superseded().forEach(file -> leftAt.put(file.path(), file.at()));
    snapshot.files().stream()
        .flatMap(DataFile::paths)
        .forEach(path -> leftAt.put(path, DataFile.NEVER));
    found.removeIf(
        file -> {
          Long at = leftAt.get(file.path());
          return at == null ? file.modifiedAt() > unnamedCutoff : at > cutoff;
        });
    for (long number : Segment.numbers(storage)) {
      found.addAll(Scrub.leftovers(Segment.list(storage, number), head.entry().base().version()));
    }
    found.sort(Comparator.comparing(StoredFile::path));
    return new Plan(snapshot, cutoff, found);
  }

  /** Never past the snapshot, so that files superseded after it are not forgotten undeleted. */
  private long supersededCutoff(Snapshot snapshot) {
    return supersededFor.isZero()
        ? snapshot.systemTime()
        : Math.min(snapshot.systemTime(), ago(supersededFor));
  }

  private long ago(Duration period) {
    return period.compareTo(ENDLESS) >= 0 ? Long.MIN_VALUE : log.now() - period.toMillis();
  }

  private void forget(Snapshot snapshot, long cutoff) {
    if (!snapshot.isDropped()
        && snapshot.superseded().stream().anyMatch(file -> file.at() <= cutoff)) {
      log.commit(snapshot, Change.of("VACUUM").vacuumedThrough(cutoff));
    }
  }

  /** A link in place of the data folder leads outside, and is left alone. */
  private boolean collectData(List<StoredFile> found) {
    return storage.list("").stream().anyMatch(file -> file.isFolder() && file.name().equals(DATA))
        && collect(DATA, found);
  }

  /** Gathers the files under a folder, and returns false if it passed over a nested array. */
  private boolean collect(String folder, List<StoredFile> found) {
    List<StoredFile> children = storage.list(folder);
    if (children.stream().anyMatch(child -> child.name().equals(Segment.LOG))) {
      return false;
    }
    boolean complete = true;
    for (StoredFile child : children) {
      if (!Locations.staysInside(child.path())) {
        complete = false;
      } else if (child.isFolder()) {
        complete &= collect(child.path(), found);
      } else {
        found.add(child);
      }
    }
    return complete;
  }
}
