package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.AttributeChanges;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * What a statement read in order to write, and so which later commits make it start again.
 *
 * @param region a filter, under a snapshot's schema, that passes at least the cells that were read.
 *     It is asked for only once another commit has landed.
 */
public record ReadSet(Function<Snapshot, Filter> region, Reliance reliance) {
  private static final Set<String> READ_TO_WRITE = Set.of("UPDATE", "MERGE", "RESTORE");

  /** What about the region the statement's result rests on. */
  public enum Reliance {
    /** The cells it deletes. A plain write to them counts as coming after it. */
    DELETED_CELLS,
    /** The cells that are there. New ones count as coming after it. */
    CELLS,
    /** Those, and that there are no others. */
    ABSENCES
  }

  /** Why a statement that read one snapshot cannot be committed after a later one, if it cannot. */
  public Optional<String> objection(ArrayLog log, Snapshot base, Snapshot latest) {
    long readAt = base.systemTime();
    if (latest.horizon() > readAt) {
      return Optional.of("the version that it read was purged");
    } else if (!AttributeChanges.keepsAll(base.schema(), latest.schema())) {
      return Optional.of("an attribute was renamed or dropped");
    }
    List<DataFile> changed =
        latest.files().stream()
            .filter(file -> file.maxSystemTime() > readAt || lostCellsAfter(file, readAt))
            .toList();
    if (changed.isEmpty()
        || (reliance == Reliance.DELETED_CELLS && !anyReadToWrite(log, base, latest))) {
      return Optional.empty();
    }
    ArraySchema schema = latest.schema();
    Predicate<DataFile> inRegion = inRegion(schema, region.apply(latest));
    BoxTree<DataFile> read =
        new BoxTree<>(
            schema.allowsDuplicates()
                ? List.<DataFile>of()
                : base.files().stream()
                    .filter(file -> file.removedAt() == DataFile.NEVER)
                    .filter(inRegion)
                    .toList(),
            file -> new FileRanges(file).box(schema.rank()));
    return changed.stream()
        .filter(inRegion)
        .filter(
            file ->
                reliance == Reliance.ABSENCES
                    || lostCellsAfter(file, readAt)
                    || !read.overlapping(new FileRanges(file).box(schema.rank())).isEmpty())
        .findAny()
        .map(file -> "another writer changed cells that it read");
  }

  /**
   * Where writes replace cells, a new value hides an old one whether or not it passes the filter.
   */
  private static Predicate<DataFile> inRegion(ArraySchema schema, Filter filter) {
    int columns = schema.allowsDuplicates() ? schema.columnCount() : schema.rank();
    return file ->
        filter.narrow(
                column ->
                    column >= 0 && column < columns ? new FileRanges(file).range(column) : null)
            != Filter.Constant.NONE;
  }

  private static boolean lostCellsAfter(DataFile file, long time) {
    return file.lastMarkedAt() > time
        || (file.removedAt() > time && file.removedAt() != DataFile.NEVER);
  }

  private static boolean anyReadToWrite(ArrayLog log, Snapshot base, Snapshot latest) {
    return LongStream.rangeClosed(base.version() + 1, latest.version())
        .anyMatch(version -> READ_TO_WRITE.contains(log.read(version).operation()));
  }
}
