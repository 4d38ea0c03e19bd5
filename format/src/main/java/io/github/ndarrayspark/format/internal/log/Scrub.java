package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes the least and greatest values of superseded files out of the log.
 *
 * <p>A checkpoint holds only the files of its snapshot, and no entry starts from an older
 * checkpoint than the entry before it. So once an entry starts from a fresh checkpoint, nothing
 * older is needed. Older entries become stubs; deleting them would let a slow writer take a number
 * a second time.
 */
final class Scrub {
  private static final int MAX_TRIES = 20;

  private final ArrayLog log;
  private final Storage storage;
  private final LogFiles files;

  Scrub(ArrayLog log) {
    this.log = log;
    this.storage = log.storage();
    this.files = new LogFiles(storage);
  }

  void run() {
    Snapshot clean = startFromFreshCheckpoint();
    Header done = files.pointer(LogFiles.SCRUBBED);
    long from = done != null && done.arrayId().equals(clean.id()) ? done.version() + 1 : 0;
    for (long number = Segment.of(from); number <= Segment.of(clean.version()); number++) {
      Segment segment = Segment.list(storage, number);
      List<Long> versions =
          segment.entries().keySet().stream()
              .filter(v -> v >= from && v <= clean.version())
              .toList();
      Requests.forEach(storage, versions, version -> stub(segment, version));
      leftovers(segment, clean.version()).forEach(file -> storage.delete(file.path()));
    }
    if (from > 0 && Segment.of(from - 1) < Segment.of(from)) {
      leftovers(Segment.list(storage, Segment.of(from - 1)), clean.version())
          .forEach(file -> storage.delete(file.path()));
    }
    files.point(LogFiles.SCRUBBED, clean);
  }

  /** The checkpoints and drafts that nobody needs once an entry starts from the given version. */
  static List<StoredFile> leftovers(Segment segment, long base) {
    List<StoredFile> found = new ArrayList<>(segment.checkpoints().headMap(base).values());
    segment.drafts().headMap(base, true).values().forEach(found::addAll);
    return found;
  }

  /** A busy log can move on to the next segment before the checkpoint is noticed. */
  private Snapshot startFromFreshCheckpoint() {
    for (int i = 0; i < MAX_TRIES; i++) {
      Snapshot clean = log.checkpoint();
      log.commit(clean, Change.of("SCRUB"));
      if (log.head().entry().base().version() >= clean.version()) {
        return clean;
      }
    }
    throw new ArrayException(
        ArrayException.Code.COMMIT_CONFLICT,
        "Cannot scrub the log of %s, as other writers keep outrunning its checkpoint. Run it again."
            .formatted(storage.location()));
  }

  private void stub(Segment segment, long version) {
    Entry entry;
    try {
      entry = files.entry(segment, version);
    } catch (ArrayException e) {
      // Another scrub may have shortened it since the listing.
      entry = new History(storage).entry(version);
    }
    if (!entry.isStub()) {
      storage.replace(Segment.entryPath(version), entry.stub().encode());
    }
  }
}
