package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lands one change: creates the next entry, and on losing the race, rebases and tries again. */
final class Committer {
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
  private static final int MAX_RACES = 1000;
  private static final int MAX_SENDS = 4;

  private final Storage storage;
  private final LogFiles files;
  private final HeadCache cache;
  private final LongSupplier clock;

  Committer(Storage storage, HeadCache cache, LongSupplier clock) {
    this.storage = storage;
    this.files = new LogFiles(storage);
    this.cache = cache;
    this.clock = clock;
  }

  Head commit(Rebase rebase) {
    for (int race = 0; race < MAX_RACES; race++) {
      Head head = cache.set(new HeadReader(storage).refresh(cache.get()));
      Snapshot latest = head == null ? null : head.snapshot();
      Delta delta = rebase.onto(latest, clock.getAsLong());
      if (delta == null) {
        return head;
      }
      Features features = rebase.features(latest, delta);
      Entry entry =
          head == null
              ? new Entry(UUID.randomUUID(), features, false, Checkpoint.NONE, 0, List.of(delta))
              : checkpointChecked(head).next(delta, features);
      byte[] bytes = entry.encode();
      if (delta.schema() != null) {
        // An entry that cannot be read back would make the whole array unreadable.
        Entry.decode(storage.resolve(Segment.entryPath(delta.version())), bytes, delta.version());
      }
      Snapshot snapshot = Replay.apply(entry, latest, List.of(delta));
      if (startsSegment(delta.version())) {
        storage.replace(Segment.continuesPath(Segment.of(head.version())), new byte[0]);
      }
      if (publish(delta, bytes)) {
        Head landed = new Head(snapshot, entry, bytes.length, entry.base(), null);
        return cache.set(head == null ? landed : settle(head, landed, rebase));
      }
      pause(race);
    }
    throw rebase.conflict("other writers won " + MAX_RACES + " races in a row");
  }

  /** A slow writer of a destroyed array may have left a checkpoint, on which nothing may rest. */
  private Head checkpointChecked(Head head) {
    Checkpoint found = head.checkpoint();
    if (found.equals(head.entry().base())) {
      return head;
    }
    Header header = files.header(Segment.checkpointPath(found.version()));
    return header != null && header.commitId().equals(head.entry().delta(found.version()).id())
        ? head
        : head.withoutNewerCheckpoint();
  }

  /** True if the entry is ours, false if another's; whatever the store replies, its id decides. */
  private boolean publish(Delta delta, byte[] bytes) {
    String path = Segment.entryPath(delta.version());
    ArrayException failure = null;
    boolean mayHaveLanded = false;
    for (int send = 0; send < MAX_SENDS; send++) {
      try {
        if (storage.createIfAbsent(path, bytes)) {
          return true;
        }
        mayHaveLanded = true;
      } catch (ArrayException e) {
        if (e.code() == ArrayException.Code.UNSUPPORTED) {
          throw e;
        }
        mayHaveLanded |= e.code() == ArrayException.Code.COMMIT_STATE_UNKNOWN;
        failure = e;
      }
      try {
        Header winner = files.header(path);
        if (winner != null) {
          return winner.commitId().equals(delta.id());
        }
      } catch (ArrayException e) {
        failure = failure == null ? e : failure;
      }
      if (!mayHaveLanded) {
        throw failure;
      }
      pause(send + 4);
    }
    throw new ArrayException(
        ArrayException.Code.COMMIT_STATE_UNKNOWN,
        ("Cannot tell whether %s was committed as %s, since the store is failing. Look for version"
                + " %d at system time %d in the array's history before you run it again.")
            .formatted(
                delta.commit().operation(),
                storage.resolve(path),
                delta.version(),
                delta.commit().systemTime()),
        failure);
  }

  /** Tidies up after a commit. It has landed, so no failure of the store may reach the caller. */
  private Head settle(Head before, Head landed, Rebase rebase) {
    try {
      Segment segment = Segment.list(storage, Segment.of(landed.version()));
      if (follows(before, segment) || isBuiltOn(landed, segment)) {
        if (startsSegment(landed.version())) {
          files.point(LogFiles.LATEST, landed.snapshot());
        }
        deleteOldCheckpoints(before.entry().base(), landed.entry().base(), segment);
        return landed.seenIn(segment);
      }
      String path = Segment.entryPath(landed.version());
      if (Header.of(Header.Kind.ENTRY, landed.snapshot()).equals(files.header(path))) {
        storage.delete(path);
      }
    } catch (RuntimeException e) {
      LOG.warn("Committed to {}, but could not tidy its log", storage.location(), e);
      return landed;
    }
    throw rebase.arrayRemoved();
  }

  private void deleteOldCheckpoints(Checkpoint old, Checkpoint base, Segment segment) {
    Set<Long> versions = new TreeSet<>(segment.checkpoints().headMap(base.version()).keySet());
    if (old.version() >= 0 && old.version() < base.version()) {
      versions.add(old.version());
    }
    versions.forEach(version -> storage.delete(Segment.checkpointPath(version)));
  }

  /** False if the array was destroyed just before the entry was written, leaving it a stray. */
  private boolean follows(Head before, Segment segment) {
    StoredFile listed = segment.entries().get(before.version());
    if (listed != null && !listed.tag().isEmpty() && listed.equals(before.listed())) {
      return true;
    }
    Header header = files.header(Segment.entryPath(before.version()));
    return header != null && header.arrayId().equals(before.snapshot().id());
  }

  private boolean isBuiltOn(Head landed, Segment segment) {
    if (segment.continues()) {
      return true;
    }
    if (segment.isEmpty() || segment.newest() <= landed.version()) {
      return false;
    }
    Header header = files.header(Segment.entryPath(segment.newest()));
    return header != null && header.arrayId().equals(landed.snapshot().id());
  }

  private static boolean startsSegment(long version) {
    return version > 0 && version % Segment.VERSIONS == 0;
  }

  private static void pause(int round) {
    long limit = TimeUnit.MILLISECONDS.toNanos(2L << Math.min(round, 7));
    LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(limit));
  }
}
