package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.LabelsTakenException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The labels that a write adds to the time dimension. They take the next free positions, and land
 * in the commit of the cells. A write that loses those positions to another moves its cells.
 */
public final class TimeLabels {
  /** Labels are kept in the schema, which every task holds. */
  public static final int MOST = 1 << 21;

  /** After so many lost races a write commits its labels first, so that it cannot starve. */
  private static final int MOST_RACES = 32;

  /** It does so sooner when it has moved this much in vain. */
  private static final long MOST_MOVED_BYTES = 32L << 20;

  private TimeLabels() {}

  /** Each label of the parts once, in ascending order. */
  public static Vector distinct(List<Vector> parts) {
    Vector labels = Vectors.concat(parts);
    Map<Object, Integer> firsts = new HashMap<>();
    for (int i = 0; i < labels.length() && firsts.size() <= MOST; i++) {
      if (i == 0 || Values.compare(labels, i, labels, i - 1) != 0) {
        firsts.putIfAbsent(Values.identity(labels, i), i);
      }
    }
    checkCount(firsts.size());
    return labels.take(
        firsts.values().stream()
            .sorted((left, right) -> Values.compare(labels, left, labels, right))
            .mapToInt(Integer::intValue)
            .toArray());
  }

  /** Gives the change those of the labels that are new, and returns the schema to write with. */
  public static ArraySchema add(Snapshot base, Change change, Vector labels) {
    int axis = Growth.timeAxis(base.schema());
    Growth growth = Growth.ofLabels(base.schema(), axis, labels);
    if (!growth.changes(base.schema())) {
      return base.schema();
    }
    checkCount(Growth.labels(base.schema(), axis).length() + growth.values().length());
    change.grow(growth);
    return Tiling.forSteps(base, growth.applyTo(base.schema()), labels.length());
  }

  /** Commits as {@link Commits#commit} does, moving cells whose positions others have taken. */
  public static Snapshot commit(
      ArrayLog log, Snapshot base, Change change, Compactor.Rewriter rewriter) {
    Vector own = change.growth().isEmpty() ? null : change.growth().get(0).values();
    long movedBytes = 0;
    for (int lost = 1; ; lost++) {
      try {
        return Commits.commit(log, base, change, change.added());
      } catch (LabelsTakenException taken) {
        int axis = change.growth().get(0).axis();
        try {
          Snapshot latest =
              lost < MOST_RACES && movedBytes < MOST_MOVED_BYTES
                  ? log.latest()
                  : log.commit(base, Change.of("ADD LABELS").grow(new Growth(axis, own)));
          if (!latest.id().equals(base.id()) || latest.definedIn() != base.definedIn()) {
            throw new ArrayException(ArrayException.Code.COMMIT_CONFLICT, taken.getMessage());
          }
          movedBytes += move(log, base, latest, own, change, rewriter);
        } catch (Exception e) {
          Commits.discard(log.storage(), change.added());
          throw e;
        }
      }
    }
  }

  /** Rewrites the files that hold new labels for the latest positions, and says their size. */
  private static long move(
      ArrayLog log,
      Snapshot base,
      Snapshot latest,
      Vector own,
      Change change,
      Compactor.Rewriter rewriter) {
    Growth assumed = change.growth().get(0);
    int axis = assumed.axis();
    int settled = Growth.labels(base.schema(), axis).length();
    Vector all =
        Growth.labels(Growth.ofLabels(latest.schema(), axis, own).applyTo(latest.schema()), axis);
    Growth actual = new Growth(axis, all.slice(settled, all.length()));
    List<DataFile> stale =
        change.added().stream()
            .filter(file -> new FileRanges(file).range(axis).max() >= settled)
            .toList();
    ArraySchema before = assumed.applyTo(base.schema());
    ArraySchema after = Tiling.forSteps(base, actual.applyTo(base.schema()), own.length());
    TileJob job =
        TileJob.write(after, ArraySettings.of(base.properties()).targetFileBytes())
            .preparing(
                cells ->
                    new Admission(after)
                        .placeTimes(cells.with(axis, before.shown(axis, cells.column(axis)))));
    List<DataFile> moved = stale.isEmpty() ? List.of() : rewriter.rewrite(job, stale);
    change.withdraw(stale).grow(actual).add(moved);
    Commits.discard(log.storage(), stale);
    return moved.stream().mapToLong(DataFile::size).sum();
  }

  private static void checkCount(long labels) {
    if (labels > MOST) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          ("This write would give the time dimension over %d labels. Round the times, or use an"
                  + " array whose time dimension is declared with a DOMAIN.")
              .formatted(MOST));
    }
  }
}
