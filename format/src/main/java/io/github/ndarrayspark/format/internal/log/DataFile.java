package io.github.ndarrayspark.format.internal.log;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A data file as the log knows it. Times are system times, in epoch milliseconds.
 *
 * @param path relative to the array's folder
 * @param indexOffset where the tile index starts; it runs to the end of the file
 * @param indexChecksum CRC-32C of the tile index
 * @param run files of one run never share a coordinate, so reads need not compare them
 * @param columns how many of the schema's first columns it has; the others were added later
 * @param minSystemTime of its cells; a file that stores no system times has the same for all
 * @param removedAt from when reads leave the file out, after a delete or an overwrite
 * @param replacedAt by when every cell in it had a newer version, if that is known
 * @param purgeableAt from when some cell in it is hidden at every valid time, if that is known
 * @param hasValidTimes whether any cell has a valid interval other than always
 * @param ranges the MBR and the attributes' least and greatest values, serialized
 * @param marks say which of its cells are deleted, and since when; oldest first
 * @param needs features that the commit which adds the file gives the array; empty once read back
 */
@SuppressWarnings("ArrayRecordComponent") // Files are told apart by path, never by equals.
public record DataFile(
    String path,
    long size,
    long indexOffset,
    int indexChecksum,
    long run,
    long cells,
    int tiles,
    int columns,
    long minSystemTime,
    long maxSystemTime,
    long removedAt,
    long replacedAt,
    long purgeableAt,
    boolean hasValidTimes,
    byte[] ranges,
    List<MarkFile> marks,
    Set<Feature> needs)
    implements Serializable {
  /** A time that does not come. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Stands for the time of the commit that is to add the file, until that is known. */
  public static final long AT_COMMIT = Long.MIN_VALUE;

  /** A file that needs no feature. */
  public DataFile(
      String path,
      long size,
      long indexOffset,
      int indexChecksum,
      long run,
      long cells,
      int tiles,
      int columns,
      long minSystemTime,
      long maxSystemTime,
      long removedAt,
      long replacedAt,
      long purgeableAt,
      boolean hasValidTimes,
      byte[] ranges) {
    this(
        path,
        size,
        indexOffset,
        indexChecksum,
        run,
        cells,
        tiles,
        columns,
        minSystemTime,
        maxSystemTime,
        removedAt,
        replacedAt,
        purgeableAt,
        hasValidTimes,
        ranges,
        List.of(),
        Set.of());
  }

  /** The same file, known to need these features too. */
  public DataFile needing(Collection<Feature> features) {
    Set<Feature> all = new HashSet<>(needs);
    all.addAll(features);
    return with(minSystemTime, maxSystemTime, removedAt, marks, Set.copyOf(all));
  }

  /** The file with every {@link #AT_COMMIT} replaced by the given time. */
  public DataFile committedAt(long time) {
    return with(
        minSystemTime == AT_COMMIT ? time : minSystemTime,
        maxSystemTime == AT_COMMIT ? time : maxSystemTime,
        removedAt == AT_COMMIT ? time : removedAt,
        marks.stream().map(file -> file.committedAt(time)).toList(),
        needs);
  }

  public DataFile withRemovedAt(long time) {
    return with(minSystemTime, maxSystemTime, time, marks, needs);
  }

  public DataFile withMarks(List<MarkFile> others) {
    return with(minSystemTime, maxSystemTime, removedAt, List.copyOf(others), needs);
  }

  /** The same file with only the marks that were made by a time, for reading its cells of then. */
  public DataFile markedThrough(long time) {
    return withMarks(
        marks.stream()
            .filter(file -> file.firstAt() <= time)
            .map(file -> file.heeding(time))
            .toList());
  }

  /** When a delete last marked some of its cells; the least long if none has. */
  public long lastMarkedAt() {
    return marks.isEmpty() ? Long.MIN_VALUE : marks.get(marks.size() - 1).lastAt();
  }

  /** How many of its cells are marked as deleted. */
  public long markedCells() {
    return marks.stream().mapToLong(MarkFile::cells).sum();
  }

  /** Its own path, and those of its marks. */
  public Stream<String> paths() {
    return Stream.concat(Stream.of(path), marks.stream().map(MarkFile::path));
  }

  /** The file as it is known once a column is dropped: later ones move up, and a purge is due. */
  DataFile withoutColumn(int column, long droppedAt) {
    return column >= columns
        ? this
        : new DataFile(
            path,
            size,
            indexOffset,
            indexChecksum,
            run,
            cells,
            tiles,
            columns - 1,
            minSystemTime,
            maxSystemTime,
            removedAt,
            replacedAt,
            Math.min(purgeableAt, droppedAt),
            hasValidTimes,
            PackedRanges.without(path, ranges, column),
            marks,
            needs);
  }

  private DataFile with(
      long min, long max, long removed, List<MarkFile> marked, Set<Feature> needed) {
    return new DataFile(
        path,
        size,
        indexOffset,
        indexChecksum,
        run,
        cells,
        tiles,
        columns,
        min,
        max,
        removed,
        replacedAt,
        purgeableAt,
        hasValidTimes,
        ranges,
        marked,
        needed);
  }
}
