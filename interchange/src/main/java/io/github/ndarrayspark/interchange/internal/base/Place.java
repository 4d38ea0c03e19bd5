package io.github.ndarrayspark.interchange.internal.base;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/**
 * A file that was found before, so that a task can open it without asking for its status.
 *
 * @param gzipped whether its content is what it expands to
 */
public record Place(String path, long length, long modified, boolean gzipped)
    implements Serializable {
  public static Place of(FileStatus status) {
    return new Place(
        status.getPath().toString(), status.getLen(), status.getModificationTime(), false);
  }

  public Place expanded() {
    return new Place(path, length, modified, true);
  }

  public SourceFile open(Configuration conf) {
    try {
      return gzipped ? Expansions.open(conf, this) : new SourceFile(this, stream(conf), length);
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }

  /** The stored bytes. */
  FSDataInputStream stream(Configuration conf) throws IOException {
    Path file = new Path(path);
    FileSystem fileSystem = SourceFile.fileSystem(conf, file);
    // Given the length, S3A spares a request; elsewhere the builder would only cost one more.
    return !SourceFile.isOnS3(file)
        ? fileSystem.open(file)
        : FutureIO.awaitFuture(
            fileSystem.openFile(file).opt("fs.option.openfile.length", "" + length).build());
  }

  @Override
  public String toString() {
    return path;
  }
}
