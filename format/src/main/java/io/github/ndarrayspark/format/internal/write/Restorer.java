package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Brings back the cells of an earlier system time, as a new commit.
 *
 * <p>Files that nothing has touched since then stay, and those written later are retired. Only
 * cells that were deleted, or compacted with later ones, are copied.
 */
public final class Restorer {
  private static final String OPERATION = "RESTORE";
  private static final int ATTEMPTS = 200;

  private final ArrayLog log;
  private final Compactor.Rewriter rewriter;
  private final long time;

  /** The files that the copies were made from, and the attributes that they were made with. */
  private Set<String> copied = Set.of();

  private List<Field> attributes = List.of();

  private List<DataFile> copies = List.of();

  /** Versions that must be newer than the copies; see {@link Revival}. */
  private List<DataFile> newest = List.of();

  private Restorer(ArrayLog log, Compactor.Rewriter rewriter, long time) {
    this.log = log;
    this.rewriter = rewriter;
    this.time = time;
  }

  /** Undoes every commit after the time, those that land while it runs included. */
  public static Snapshot restore(
      ArrayLog log, Compactor.Rewriter rewriter, Snapshot base, long time) {
    if (time < base.createdAt() || time > Math.max(log.now(), base.systemTime())) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Cannot restore to %s. Give a time from %s, when the array was made, up to now."
              .formatted(Instant.ofEpochMilli(time), Instant.ofEpochMilli(base.createdAt())));
    }
    Restorer restorer = new Restorer(log, rewriter, time);
    Snapshot restored;
    try {
      restored = restorer.land(base);
    } catch (Exception e) {
      if (!(e instanceof ArrayException known)
          || known.code() != ArrayException.Code.COMMIT_STATE_UNKNOWN) {
        restorer.discard();
      }
      throw e;
    }
    return restorer.landNewest(restored);
  }

  private Snapshot land(Snapshot base) {
    Snapshot seen = base;
    for (int attempt = 1; ; attempt++) {
      Retained.of(seen).check(time, "restore to " + Instant.ofEpochMilli(time));
      List<DataFile> changed = changed(seen);
      Set<String> paths = changed.stream().map(DataFile::path).collect(Collectors.toSet());
      if (!paths.equals(copied) || !seen.schema().attributes().equals(attributes)) {
        discard();
        copy(seen, changed);
        copied = paths;
        attributes = seen.schema().attributes();
      }
      List<DataFile> leaving =
          seen.files().stream()
              .filter(file -> file.removedAt() == DataFile.NEVER)
              .filter(file -> file.minSystemTime() > time || paths.contains(file.path()))
              .toList();
      try {
        return log.commit(seen, Change.of(OPERATION).retire(leaving).add(copies).exclusive());
      } catch (ArrayException e) {
        if (attempt == ATTEMPTS || e.code() != ArrayException.Code.COMMIT_CONFLICT) {
          throw e;
        }
        seen = log.latest();
        if (seen.isDropped() || !seen.id().equals(base.id())) {
          throw e;
        }
      }
    }
  }

  private Snapshot landNewest(Snapshot restored) {
    return newest.isEmpty()
        ? restored
        : Commits.commit(log, restored, Change.of(OPERATION).add(newest).exclusive(), newest);
  }

  private void copy(Snapshot snapshot, List<DataFile> files) {
    if (files.isEmpty()) {
      return;
    }
    Revival revival = new Revival(snapshot.schema(), time);
    long targetBytes = ArraySettings.of(snapshot.properties()).targetFileBytes();
    ArraySchema schema = Tiling.of(snapshot);
    copies = rewriter.rewrite(TileJob.write(schema, targetBytes).preparing(revival::shown), files);
    if (!schema.allowsDuplicates() && files.stream().anyMatch(DataFile::hasValidTimes)) {
      newest =
          rewriter.rewrite(TileJob.write(schema, targetBytes).preparing(revival::outranked), files);
    }
  }

  private void discard() {
    Commits.discard(log.storage(), copies);
    Commits.discard(log.storage(), newest);
    copies = List.of();
    newest = List.of();
  }

  /**
   * The files that a read of the time needs and that cannot stay as they are, with all that may
   * share a coordinate with them: a copy is newer than any cell that stays.
   */
  private List<DataFile> changed(Snapshot snapshot) {
    List<DataFile> then =
        snapshot.files().stream()
            .filter(file -> file.minSystemTime() <= time && time < file.removedAt())
            .toList();
    Deque<DataFile> pending = new ArrayDeque<>(then.stream().filter(this::hasChanged).toList());
    Set<String> paths = pending.stream().map(DataFile::path).collect(Collectors.toSet());
    if (!snapshot.schema().allowsDuplicates()) {
      Function<DataFile, ColumnRange[]> box =
          file -> new FileRanges(file).box(snapshot.schema().rank());
      BoxTree<DataFile> tree = new BoxTree<>(then, box);
      while (!pending.isEmpty()) {
        DataFile file = pending.remove();
        for (DataFile other : tree.overlapping(box.apply(file))) {
          if (other.run() != file.run() && paths.add(other.path())) {
            pending.add(other);
          }
        }
      }
    }
    return then.stream()
        .filter(file -> paths.contains(file.path()))
        .map(file -> file.markedThrough(time))
        .toList();
  }

  private boolean hasChanged(DataFile file) {
    return file.removedAt() != DataFile.NEVER
        || file.maxSystemTime() > time
        || file.lastMarkedAt() > time
        || (file.replacedAt() != DataFile.NEVER && file.replacedAt() > time);
  }
}
