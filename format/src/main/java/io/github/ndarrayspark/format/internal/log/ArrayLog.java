package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The commit log of the array in one folder. Instances are thread-safe and cheap to make. */
public final class ArrayLog {
  private static final Logger LOG = LoggerFactory.getLogger(ArrayLog.class);

  private final Storage storage;
  private final HeadCache cache;
  private final LongSupplier clock;

  private ArrayLog(Storage storage, HeadCache cache, LongSupplier clock) {
    this.storage = storage;
    this.cache = cache;
    this.clock = clock;
  }

  /** Opens a log that shares what it has read with the rest of this JVM. */
  public static ArrayLog at(Storage storage) {
    return new ArrayLog(storage, HeadCache.shared(storage.location()), System::currentTimeMillis);
  }

  /** Opens a log that shares nothing, as another JVM would. */
  public static ArrayLog unshared(Storage storage) {
    return new ArrayLog(storage, new HeadCache(), System::currentTimeMillis);
  }

  /** Forgets what this JVM has seen of every log, so that the next read is a cold one. */
  public static void clearCache() {
    HeadCache.forgetAll();
  }

  /** The same log with another source of epoch milliseconds. */
  public ArrayLog withClock(LongSupplier millis) {
    return new ArrayLog(storage, cache, millis);
  }

  public Storage storage() {
    return storage;
  }

  /** The time by this log's clock, in epoch milliseconds. */
  public long now() {
    return clock.getAsLong();
  }

  /** The latest snapshot, even of a dropped array. Asks the store each time. */
  public Optional<Snapshot> find() {
    return Optional.ofNullable(refresh()).map(Head::snapshot);
  }

  /** The snapshot that this JVM saw last, of any age. Makes no request. */
  public Optional<Snapshot> cached() {
    return Optional.ofNullable(cache.get()).map(Head::snapshot);
  }

  /** As {@link #find}, but the array must exist. */
  public Snapshot latest() {
    return head().snapshot();
  }

  /**
   * Commits a change after whatever others have committed since {@code base}.
   *
   * <p>After {@code COMMIT_STATE_UNKNOWN} the change may have landed or may yet, so its files must
   * be kept. After any other {@link ArrayException} it has not and will not.
   *
   * @param base the snapshot that the change was prepared from, or null to create the array
   * @return the snapshot that the commit made, or the latest if it repeats a stream's epoch
   */
  public Snapshot commit(Snapshot base, Change change) {
    Rebase rebase = new Rebase(storage.location(), base, change);
    Head head;
    cache.committing.lock();
    try {
      head = new Committer(storage, cache, clock).commit(rebase);
      if (head.needsCheckpoint()) {
        tryCheckpoint(head);
      }
    } finally {
      cache.committing.unlock();
    }
    return head.snapshot();
  }

  /** Writes a checkpoint of the latest snapshot, unless it has one, and returns that snapshot. */
  public Snapshot checkpoint() {
    Head head = headToChange();
    writeCheckpoint(head);
    return head.snapshot();
  }

  /** Every commit, oldest first. */
  public List<Commit> history() {
    return new History(storage).upTo(head().entry());
  }

  /** The commit with this number. */
  public Commit read(long version) {
    Head head = head();
    if (version < 0 || version > head.version()) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "The array at %s has no version %d. Give one from 0 to %d."
              .formatted(storage.location(), version, head.version()));
    }
    return version > head.entry().base().version()
        ? head.entry().delta(version).commit()
        : new History(storage).entry(version).own().commit();
  }

  Head head() {
    Head head = refresh();
    if (head == null) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "There is no array at %s. Check the name, or create it.".formatted(storage.location()));
    }
    return head;
  }

  /** The head, for one who will write to the array or delete from it other than by a commit. */
  Head headToChange() {
    Head head = head();
    head.snapshot().features().checkWritable(storage.location());
    return head;
  }

  private Head refresh() {
    return cache.set(new HeadReader(storage).refresh(cache.get()));
  }

  private void tryCheckpoint(Head head) {
    try {
      writeCheckpoint(head);
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.warn("Committed to {}, but could not write a checkpoint", storage.location(), e);
    }
  }

  /** The next writer finds the checkpoint in its listing and starts its entry from there. */
  private void writeCheckpoint(Head head) {
    if (head.checkpoint().version() < head.version()) {
      storage.createIfAbsent(
          Segment.checkpointPath(head.version()), Checkpoint.encode(head.snapshot()));
    }
  }
}
