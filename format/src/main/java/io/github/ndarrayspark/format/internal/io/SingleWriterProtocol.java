package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A store not known to create atomically. It is safe only while one JVM writes to an array. */
final class SingleWriterProtocol extends Protocol {
  private static final Object PUBLISHING = new Object();

  private final Configuration configuration;

  SingleWriterProtocol(FileSystem fileSystem, Configuration configuration) {
    super(fileSystem);
    this.configuration = configuration;
  }

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    requireDeclaration(configuration, file);
    Path draft = draft(file, content);
    synchronized (PUBLISHING) {
      if (fileSystem.exists(file)) {
        fileSystem.delete(draft, false);
        return false;
      }
      rename(draft, file);
      return true;
    }
  }

  /** The log replaces only files that it can do without, so the gap after the delete is safe. */
  @Override
  void replace(Path file, byte[] content) throws IOException {
    requireDeclaration(configuration, file);
    Path draft = draft(file, content);
    synchronized (PUBLISHING) {
      if (!fileSystem.rename(draft, file)) {
        fileSystem.delete(file, false);
        rename(draft, file);
      }
    }
  }

  private void rename(Path draft, Path file) throws IOException {
    if (!fileSystem.rename(draft, file)) {
      throw new IOException("the file system declined to rename " + draft);
    }
  }

  static void requireDeclaration(Configuration configuration, Path file) {
    if (!configuration.getBoolean(Storage.SINGLE_WRITER, false)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          ("Cannot write %s: this file system is not known to create files atomically, so two"
                  + " writers could lose each other's commits. Use local disk, HDFS or an S3 store with conditional writes,"
                  + " or set %s=true if only one application at a time writes to each array.")
              .formatted(file, Storage.SINGLE_WRITER));
    }
  }
}
