package io.github.ndarrayspark.format.internal.log;

import java.io.Serializable;

/**
 * A small file that marks cells of one data file as deleted, each from some system time on.
 *
 * @param path relative to the array's folder
 * @param checksum CRC-32C of the whole file
 * @param cells how many cells it marks
 * @param firstAt the earliest of its times
 * @param lastAt the latest of its times, which is that of the commit that added it
 * @param heededThrough later marks are to be ignored; {@link DataFile#NEVER} in the log
 */
public record MarkFile(
    String path, int size, int checksum, long cells, long firstAt, long lastAt, long heededThrough)
    implements Serializable {
  MarkFile committedAt(long time) {
    return new MarkFile(
        path,
        size,
        checksum,
        cells,
        firstAt == DataFile.AT_COMMIT ? time : firstAt,
        lastAt == DataFile.AT_COMMIT ? time : lastAt,
        heededThrough);
  }

  MarkFile heeding(long through) {
    return new MarkFile(path, size, checksum, cells, firstAt, lastAt, through);
  }
}
