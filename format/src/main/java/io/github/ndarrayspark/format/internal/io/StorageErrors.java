package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.fs.ChecksumException;

/** Turns the failures of file systems into errors that name the file. */
final class StorageErrors {
  private StorageErrors() {}

  static ArrayException of(String action, String file, Exception cause) {
    return new ArrayException(
        ArrayException.Code.STORAGE_FAILURE,
        "Cannot %s %s: %s. Check the store's health, space and permissions, then try again."
            .formatted(action, file, cause),
        cause);
  }

  static ArrayException ofRead(String file, long end, IOException cause) {
    if (cause instanceof FileNotFoundException || cause instanceof NoSuchFileException) {
      return new ArrayException(
          ArrayException.Code.NOT_FOUND,
          ("File %s is missing. If maintenance removed it during this read, read again;"
                  + " otherwise restore it from a copy.")
              .formatted(file),
          cause);
    } else if (cause instanceof EOFException) {
      return ArrayException.corruptFile(file, "it ends before byte " + end, cause);
    } else if (cause instanceof ChecksumException) {
      return ArrayException.corruptFile(file, "it fails the file system's checksum", cause);
    }
    return of("read", file, cause);
  }

  static ArrayException outcomeUnknown(String file, Exception cause) {
    return new ArrayException(
        ArrayException.Code.COMMIT_STATE_UNKNOWN,
        "Cannot tell whether %s was created: %s.".formatted(file, cause),
        cause);
  }

  static void checkRange(Storage storage, String path, long fileSize, long offset, int length) {
    if (offset < 0 || length < 0 || offset > fileSize - length) {
      throw ArrayException.corruptFile(
          storage.resolve(path),
          "%d bytes at offset %d lie outside its %d bytes".formatted(length, offset, fileSize),
          null);
    }
  }
}
