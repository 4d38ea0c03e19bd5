package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A store not known to create atomically. It is safe only while one JVM writes to an array. */
final class SingleWriterProtocol extends RenamingProtocol {
  private static final Object PUBLISHING = new Object();
  private static final String UNKNOWN = "this file system is not known to create files atomically";

  private final Configuration configuration;

  SingleWriterProtocol(FileSystem fileSystem, Configuration configuration) {
    super(fileSystem);
    this.configuration = configuration;
  }

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    requireDeclaration(configuration, file, UNKNOWN);
    Path draft = draft(file, content);
    synchronized (PUBLISHING) {
      if (fileSystem.exists(file)) {
        fileSystem.delete(draft, false);
        return false;
      } else if (!publish(draft, file)) {
        throw new IOException("the file system declined to rename " + draft);
      }
      return true;
    }
  }

  @Override
  void replace(Path file, byte[] content) throws IOException {
    requireDeclaration(configuration, file, UNKNOWN);
    synchronized (PUBLISHING) {
      super.replace(file, content);
    }
  }

  static boolean isDeclared(Configuration configuration) {
    return configuration.getBoolean(Storage.SINGLE_WRITER, false);
  }

  /** Refuses to write unless the user has declared a single writer. */
  static void requireDeclaration(Configuration configuration, Object file, String reason) {
    if (!isDeclared(configuration)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          ("Cannot write %s: %s, so two writers could lose each other's commits. Use a store that"
                  + " docs/guarantees.md lists for concurrent writers, or set %s=true if only one"
                  + " application at a time writes to each array.")
              .formatted(file, reason, Storage.SINGLE_WRITER));
    }
  }
}
