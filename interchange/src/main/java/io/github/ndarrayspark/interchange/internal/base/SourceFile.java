package io.github.ndarrayspark.interchange.internal.base;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Random access to a file, checking each range against the file's length before allocating. */
public final class SourceFile implements AutoCloseable {
  private final Path path;
  private final FSDataInputStream stream;
  private final long length;
  private long bytesRead;

  private SourceFile(Path path, FSDataInputStream stream, long length) {
    this.path = path;
    this.stream = stream;
    this.length = length;
  }

  public static SourceFile open(Configuration conf, Path path) {
    return openIfPresent(conf, path).orElseThrow(() -> SourceErrors.notFound(path, null));
  }

  /** The file, or nothing where it is absent. A file that cannot be opened is an error. */
  public static Optional<SourceFile> openIfPresent(Configuration conf, Path path) {
    try {
      FileSystem fileSystem = path.getFileSystem(conf);
      // Hadoop cannot spell the checksum file of a name with a colon, such as WRF's 12:00:00.
      if (fileSystem instanceof ChecksumFileSystem checked && path.getName().contains(":")) {
        fileSystem = checked.getRawFileSystem();
      }
      FileStatus status;
      try {
        status = fileSystem.getFileStatus(path);
      } catch (FileNotFoundException absent) {
        return Optional.empty();
      }
      return Optional.of(new SourceFile(path, fileSystem.open(path), status.getLen()));
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }

  public Path path() {
    return path;
  }

  public long length() {
    return length;
  }

  public long bytesRead() {
    return bytesRead;
  }

  public byte[] readAll() {
    return read(0, length);
  }

  public byte[] read(long offset, long count) {
    checkRange(offset, count);
    byte[] bytes = new byte[SourceErrors.checkFits(path, "one chunk", (double) count)];
    try {
      if (count > 0) {
        stream.seek(offset);
        stream.readFully(bytes);
      }
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
    bytesRead += count;
    return bytes;
  }

  /** Refuses a range that reaches beyond the file. */
  public void checkRange(long offset, long count) {
    if (offset < 0 || count < 0 || count > length - offset) {
      throw SourceErrors.damaged(
          path,
          "it claims %d bytes at offset %d, but is only %d bytes long"
              .formatted(count, offset, length));
    }
  }

  /** The file from an offset on. Closing this file closes the stream. */
  public InputStream streamFrom(long offset) {
    try {
      stream.seek(offset);
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
    return stream;
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }
}
