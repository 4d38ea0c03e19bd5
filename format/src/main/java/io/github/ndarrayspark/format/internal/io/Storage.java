package io.github.ndarrayspark.format.internal.io;

import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;

/**
 * The files under one folder. Paths are relative, use {@code /}, and cannot leave the folder; the
 * empty path is the folder itself. Instances are thread-safe and cheap to make.
 *
 * <p>Every failure is an {@link ArrayException} that names the file: {@code NOT_FOUND} for a
 * missing one, {@code CORRUPT_FILE} for one that is too short, and otherwise {@code
 * STORAGE_FAILURE}.
 */
public interface Storage {
  /** The setting by which a user allows commits on a store that has no atomic create. */
  String SINGLE_WRITER = "spark.ndarray.singleWriter";

  /** Opens a path or URI, without touching the store. Credentials come from the configuration. */
  static Storage at(String folder, Configuration configuration) {
    return Locations.open(folder, configuration);
  }

  /** The folder's full name, with its scheme and without a closing slash. */
  String location();

  /** A file's full name. */
  default String resolve(String path) {
    return path.isEmpty() ? location() : location() + "/" + path;
  }

  /** The settings that it was opened with. Under Spark they hold those of the session. */
  default Configuration configuration() {
    return new Configuration(false);
  }

  /** Whether reads are so quick that asking ahead gains nothing. */
  boolean isLocal();

  /**
   * Reads a range with one request.
   *
   * @param fileSize a size that the file is known to reach, which saves asking the store
   */
  byte[] read(String path, long fileSize, long offset, int length);

  /** Starts a {@link #read} on a pool that the JVM shares; on local disk, finishes it too. */
  default CompletableFuture<byte[]> readAsync(String path, long fileSize, long offset, int length) {
    return Requests.start(this, () -> read(path, fileSize, offset, length));
  }

  /** Starts a file under a name that nobody else uses. It is durable once closed. */
  OutputStream create(String path);

  /**
   * Makes a whole file appear at once, unless the name is taken. Of racing callers, one wins.
   *
   * <p>A store that repeats a request can lose against itself, so on false the file may still hold
   * these bytes. {@code COMMIT_STATE_UNKNOWN} means that it may appear even later; after any other
   * failure it was not made.
   */
  boolean createIfAbsent(String path, byte[] content);

  /** Writes a whole file, over any that is there. Readers see the old bytes or the new. */
  void replace(String path, byte[] content);

  boolean exists(String path);

  /** What is directly in a folder, in no order. A missing folder is empty. */
  List<StoredFile> list(String folder);

  /** Removes a file or an empty folder, if it is there. */
  void delete(String path);

  /** Removes a folder and all that is in it, if it is there. */
  void deleteFolder(String folder);
}
