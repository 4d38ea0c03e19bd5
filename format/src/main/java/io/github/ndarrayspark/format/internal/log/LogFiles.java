package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads single files of the log. */
final class LogFiles {
  /** Points into the newest segment, or an earlier one. */
  static final String LATEST = Segment.LOG + "/latest";

  /** Points at a version up to which every entry is scrubbed. */
  static final String SCRUBBED = Segment.LOG + "/scrubbed";

  private static final Logger LOG = LoggerFactory.getLogger(LogFiles.class);
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private final Storage storage;

  LogFiles(Storage storage) {
    this.storage = storage;
  }

  Entry entry(Segment segment, long version) {
    String path = Segment.entryPath(version);
    StoredFile file = segment.entries().get(version);
    if (file == null) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "File %s is missing. Restore it from a copy.".formatted(storage.resolve(path)));
    }
    return Entry.decode(storage.resolve(path), whole(path, file.size()), version);
  }

  Snapshot checkpoint(Checkpoint checkpoint) {
    String path = Segment.checkpointPath(checkpoint.version());
    return Checkpoint.decode(
        storage.resolve(path), whole(path, checkpoint.size()), checkpoint.version());
  }

  /** The header of a file, or null if there is no such file. */
  Header header(String path) {
    try {
      return Header.decode(storage.resolve(path), whole(path, Header.SIZE));
    } catch (ArrayException e) {
      if (e.code() == ArrayException.Code.NOT_FOUND) {
        return null;
      }
      throw e;
    }
  }

  /** A pointer only saves work, so a damaged one counts as missing, which is null. */
  Header pointer(String path) {
    try {
      return header(path);
    } catch (ArrayException e) {
      if (e.code() != ArrayException.Code.CORRUPT_FILE) {
        throw e;
      }
      LOG.warn("Ignoring the damaged pointer {}", storage.resolve(path));
      return null;
    }
  }

  void point(String path, Snapshot snapshot) {
    storage.replace(path, Header.of(Header.Kind.POINTER, snapshot).encode());
  }

  /** Whether a failure may come from reading a file just as maintenance removed or rewrote it. */
  static boolean mayBeRace(ArrayException failure) {
    return failure.code() == ArrayException.Code.NOT_FOUND
        || failure.code() == ArrayException.Code.CORRUPT_FILE;
  }

  private byte[] whole(String path, long size) {
    if (size < Header.SIZE || size > MAX_SIZE) {
      throw ArrayException.corruptFile(storage.resolve(path), "its size is " + size, null);
    }
    return storage.read(path, size, 0, (int) size);
  }
}
