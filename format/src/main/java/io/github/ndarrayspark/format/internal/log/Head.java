package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.util.ArrayList;
import java.util.List;

/**
 * The end of a log as last seen: all that the next commit and the next refresh start from.
 *
 * @param entry the newest entry
 * @param checkpoint the newest known checkpoint: the entry's own or a later one
 * @param listed the newest entry's line in a listing, or null if it has not been listed
 */
record Head(
    Snapshot snapshot, Entry entry, long entrySize, Checkpoint checkpoint, StoredFile listed) {
  /** Below this many bytes of entries, a checkpoint saves less than its own request costs. */
  private static final long MIN_BYTES_BETWEEN_CHECKPOINTS = 1 << 15;

  long version() {
    return snapshot.version();
  }

  /** This head with what a listing of its segment tells. */
  Head seenIn(Segment segment) {
    return new Head(
        snapshot,
        entry,
        entrySize,
        segment.checkpointAfter(checkpoint, version()),
        segment.entries().get(version()));
  }

  Head withoutNewerCheckpoint() {
    return new Head(snapshot, entry, entrySize, entry.base(), listed);
  }

  /** The entry for the next commit. */
  Entry next(Delta delta, Features features) {
    List<Delta> deltas = new ArrayList<>(entry.after(checkpoint.version()));
    deltas.add(delta);
    return new Entry(snapshot.id(), features, false, checkpoint, written(), deltas);
  }

  /**
   * A checkpoint is due once entries have cost as much as it would. The bytes written for each
   * commit then grow only with the square root of the number of files.
   */
  boolean needsCheckpoint() {
    return written() >= Math.max(MIN_BYTES_BETWEEN_CHECKPOINTS, checkpoint.size());
  }

  private long written() {
    return checkpoint.equals(entry.base()) ? entry.written() + entrySize : 0;
  }
}
