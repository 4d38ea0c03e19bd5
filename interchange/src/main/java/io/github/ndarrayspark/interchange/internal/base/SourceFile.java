package io.github.ndarrayspark.interchange.internal.base;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/** Random access to a file, checking each range against the file's length before allocating. */
public final class SourceFile implements AutoCloseable {
  private final Place place;
  private final Path path;
  private final FSDataInputStream stream;
  private final long length;
  private long bytesRead;

  SourceFile(Place place, FSDataInputStream stream, long length) {
    this.place = place;
    this.path = new Path(place.path());
    this.stream = stream;
    this.length = length;
  }

  public static SourceFile open(Configuration conf, Path path) {
    return openIfPresent(conf, path).orElseThrow(() -> SourceErrors.notFound(path, null));
  }

  /** A file of a listing, whose status spares the store a request for it. */
  public static SourceFile openListed(Configuration conf, FileStatus status) {
    Path path = status.getPath();
    try {
      return new SourceFile(
          Place.of(status),
          FutureIO.awaitFuture(
              fileSystem(conf, path).openFile(path).withFileStatus(status).build()),
          status.getLen());
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }

  /** The file, or nothing where it is absent. A file that cannot be opened is an error. */
  public static Optional<SourceFile> openIfPresent(Configuration conf, Path path) {
    try {
      return Optional.of(Place.of(fileSystem(conf, path).getFileStatus(path)).open(conf));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }

  /**
   * All bytes of a file whose length is not known, without asking for it; nothing if it is absent.
   */
  public static Optional<byte[]> readIfPresent(Configuration conf, Path path) {
    try (FSDataInputStream stream = fileSystem(conf, path).open(path)) {
      byte[] head = new byte[SourceErrors.checkFits(path, "one chunk", stream.available())];
      stream.readFully(head);
      byte[] rest = stream.readNBytes(SourceErrors.maxChunkBytes() - head.length + 1);
      int length = SourceErrors.checkFits(path, "one chunk", head.length + rest.length);
      byte[] all = rest.length == 0 ? head : Arrays.copyOf(head, length);
      System.arraycopy(rest, 0, all, head.length, rest.length);
      return Optional.of(all);
    } catch (FileNotFoundException absent) {
      // A local file that may not be read is reported in the same way.
      return isLocal(path)
          ? openIfPresent(conf, path).map(SourceFile::readAndClose)
          : Optional.empty();
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }

  /** Whether opening a file costs a request for its status unless its length is known. */
  public static boolean isOnS3(Path path) {
    return String.valueOf(path.toUri().getScheme()).startsWith("s3");
  }

  private static boolean isLocal(Path path) {
    return path.toUri().getScheme() == null || path.toUri().getScheme().equals("file");
  }

  static FileSystem fileSystem(Configuration conf, Path path) throws IOException {
    FileSystem fileSystem = path.getFileSystem(conf);
    // Hadoop cannot spell the checksum file of a name with a colon, such as WRF's 12:00:00.
    return fileSystem instanceof ChecksumFileSystem checked && path.getName().contains(":")
        ? checked.getRawFileSystem()
        : fileSystem;
  }

  /** How a task opens this file again. */
  public Place place() {
    return place;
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

  public byte[] readAndClose() {
    try (SourceFile file = this) {
      return file.read(0, length);
    }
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
