package io.github.ndarrayspark.format.internal.log;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * A data file as the log knows it. Times are system times, in epoch milliseconds.
 *
 * @param path relative to the array's folder
 * @param indexOffset where the tile index starts; it runs to the end of the file
 * @param indexChecksum CRC-32C of the tile index
 * @param run files of one run never share a coordinate, so reads need not compare them
 * @param columns how many columns the schema had when the file was written
 * @param minSystemTime of its cells; a file that stores no system times has the same for all
 * @param removedAt from when reads leave the file out, after a delete or an overwrite
 * @param replacedAt by when every cell in it had a newer version, if that is known
 * @param purgeableAt from when some cell in it is hidden at every valid time, if that is known
 * @param hasValidTimes whether any cell has a valid interval other than always
 * @param ranges the MBR and the attributes' least and greatest values, serialized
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
        Set.of());
  }

  /** The same file, known to need these features too. */
  public DataFile needing(Collection<Feature> features) {
    Set<Feature> all = new HashSet<>(needs);
    all.addAll(features);
    return with(minSystemTime, maxSystemTime, removedAt, Set.copyOf(all));
  }

  /** The file with every {@link #AT_COMMIT} replaced by the given time. */
  public DataFile committedAt(long time) {
    return with(
        minSystemTime == AT_COMMIT ? time : minSystemTime,
        maxSystemTime == AT_COMMIT ? time : maxSystemTime,
        removedAt == AT_COMMIT ? time : removedAt,
        needs);
  }

  public DataFile withRemovedAt(long time) {
    return with(minSystemTime, maxSystemTime, time, needs);
  }

  private DataFile with(long min, long max, long removed, Set<Feature> needed) {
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
        needed);
  }
}
