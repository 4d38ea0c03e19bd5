package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.util.List;
import java.util.UUID;

/** Finds the end of a log, reusing what is known from an earlier look. */
final class HeadReader {
  private static final int MOST_LISTINGS = 3;

  private final Storage storage;
  private final LogFiles files;

  HeadReader(Storage storage) {
    this.storage = storage;
    this.files = new LogFiles(storage);
  }

  /** The current head, or null if there is no array. What is known may be null or of any age. */
  Head refresh(Head known) {
    Segment segment = lastSegment(known);
    for (int listings = 1; lags(segment, known); listings++) {
      if (listings == MOST_LISTINGS) {
        return known;
      }
      segment = lastSegment(known);
    }
    while (!segment.isEmpty()) {
      try {
        return read(segment, known);
      } catch (ArrayException e) {
        // Maintenance touches only what a newer entry has made needless.
        Segment again = LogFiles.mayBeRace(e) ? lastSegment(known) : segment;
        if (again.entries().equals(segment.entries())) {
          throw e;
        }
        segment = again;
        if (lags(segment, known)) {
          return known;
        }
      }
    }
    return null;
  }

  /**
   * Whether a listing ends before an entry that is still there. Some stores cut a listing short
   * when a file in it is deleted, and a reader must not go back in time for that.
   */
  private boolean lags(Segment segment, Head known) {
    if (known == null || (!segment.isEmpty() && segment.newest() >= known.version())) {
      return false;
    }
    Header header = files.header(Segment.entryPath(known.version()));
    return header != null && header.commitId().equals(known.snapshot().commitId());
  }

  private Segment lastSegment(Head known) {
    Segment segment = known == null ? null : Segment.list(storage, Segment.of(known.version()));
    if (segment == null || segment.isEmpty()) {
      Header latest = files.pointer(LogFiles.LATEST);
      segment =
          Segment.list(storage, latest == null ? 0 : Segment.of(Math.max(0, latest.version())));
    }
    if (segment.isEmpty()) {
      List<Long> numbers = Segment.numbers(storage);
      for (int i = numbers.size() - 1; i >= 0 && segment.isEmpty(); i--) {
        segment = Segment.list(storage, numbers.get(i));
      }
    }
    while (segment.continues()) {
      Segment next = Segment.list(storage, segment.number() + 1);
      if (next.isEmpty()) {
        break;
      }
      segment = next;
    }
    return segment;
  }

  private Head read(Segment segment, Head known) {
    long version = segment.newest();
    StoredFile listed = segment.entries().get(version);
    if (known != null && known.version() == version && isUnchanged(known, listed)) {
      return known.seenIn(segment);
    }
    Entry entry = files.entry(segment, version);
    if (entry.isStub()) {
      throw ArrayException.corruptFile(
          storage.resolve(Segment.entryPath(version + 1)), "it is missing", null);
    }
    Checkpoint checkpoint = segment.checkpointAfter(entry.base(), version);
    Snapshot start = leadsTo(known, entry) ? known.snapshot() : load(checkpoint, entry);
    Snapshot snapshot =
        Replay.apply(entry, start, entry.after(start == null ? -1 : start.version()));
    return new Head(snapshot, entry, listed.size(), checkpoint, listed);
  }

  /** Tells the known entry from one of another array that has since been made in its place. */
  private boolean isUnchanged(Head known, StoredFile listed) {
    if (!listed.tag().isEmpty() && listed.equals(known.listed())) {
      return true;
    }
    Header header = files.header(listed.path());
    return Header.of(Header.Kind.ENTRY, known.snapshot()).equals(header);
  }

  /** Whether the entry carries every commit after the known one, in the same line of history. */
  private boolean leadsTo(Head known, Entry entry) {
    if (known == null
        || known.version() < entry.base().version()
        || known.version() > entry.own().version()) {
      return false;
    }
    UUID commitId = known.snapshot().commitId();
    if (known.version() > entry.base().version()) {
      return entry.delta(known.version()).id().equals(commitId);
    }
    Header header = files.header(Segment.entryPath(known.version()));
    return header != null && header.commitId().equals(commitId);
  }

  private Snapshot load(Checkpoint checkpoint, Entry entry) {
    if (checkpoint.version() < 0) {
      return null;
    }
    Snapshot snapshot = files.checkpoint(checkpoint);
    if (!snapshot.id().equals(entry.arrayId())) {
      if (!checkpoint.equals(entry.base())) {
        return load(entry.base(), entry);
      }
      throw ArrayException.corruptFile(
          storage.resolve(Segment.checkpointPath(checkpoint.version())),
          "it belongs to another array",
          null);
    }
    return snapshot;
  }
}
