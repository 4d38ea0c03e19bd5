package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Commits changes whose files are already written. */
public final class Commits {
  private Commits() {}

  /**
   * Commits, and deletes the files if the commit surely failed. While in doubt it deletes nothing.
   */
  public static Snapshot commit(
      ArrayLog log, Snapshot base, Change change, List<DataFile> written) {
    Snapshot result;
    try {
      result = log.commit(base, change);
    } catch (ArrayException e) {
      if (e.code() != ArrayException.Code.COMMIT_STATE_UNKNOWN) {
        discard(log.storage(), written);
        delete(log.storage(), change.newMarks());
      }
      throw e;
    }
    if (!result.madeBy(change)) {
      discard(log.storage(), written);
    }
    return result;
  }

  /**
   * Deletes files that no commit names or ever will. What cannot be deleted is left for a vacuum.
   */
  public static void discard(Storage storage, List<DataFile> files) {
    delete(storage, files.stream().map(DataFile::path).toList());
  }

  private static void delete(Storage storage, List<String> paths) {
    for (String path : paths) {
      try {
        storage.delete(path);
      } catch (ArrayException e) {
        LoggerFactory.getLogger(Commits.class)
            .warn("Left an unused file for a vacuum: {}", e.getMessage());
      }
    }
  }
}
