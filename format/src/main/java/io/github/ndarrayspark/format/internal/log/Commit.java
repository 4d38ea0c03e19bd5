package io.github.ndarrayspark.format.internal.log;

import java.util.List;

/**
 * One line of an array's history.
 *
 * @param cellsRemoved the cells of the files that were superseded or overwritten
 * @param added the files added, unless a purge has since scrubbed them from the log
 */
public record Commit(
    long version,
    long systemTime,
    String operation,
    long cellsAdded,
    long cellsRemoved,
    int filesAdded,
    int filesRemoved,
    List<DataFile> added) {
  /** Whether the log has forgotten which files this commit added. */
  public boolean isScrubbed() {
    return added.size() < filesAdded;
  }

  Commit withAdded(List<DataFile> files) {
    return new Commit(
        version, systemTime, operation, cellsAdded, cellsRemoved, filesAdded, filesRemoved, files);
  }
}
