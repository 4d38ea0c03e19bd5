package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Google Cloud Storage. An object appears whole when its stream is closed, and only if the name
 * still has the generation that it had when the stream was made. A rename is a copy.
 */
final class GcsProtocol extends Protocol {
  private static final int ATTEMPTS = 5;

  GcsProtocol(FileSystem fileSystem) {
    super(fileSystem);
  }

  /** Here a sync would publish the bytes so far, and put the rest in a second object. */
  @Override
  void sync(FSDataOutputStream out) {}

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    try {
      upload(file, content, false);
      return true;
    } catch (IOException e) {
      // Each connector words a lost race in its own way.
      if (e instanceof FileAlreadyExistsException || fileSystem.exists(file)) {
        return false;
      }
      throw e;
    }
  }

  /** Overwriting is conditional too, so it can lose a race. */
  @Override
  void replace(Path file, byte[] content) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        upload(file, content, true);
        return;
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** On a thread of its own, since an interrupted upload can end as if it were complete. */
  private void upload(Path file, byte[] content, boolean overwrites) throws IOException {
    Runnable upload =
        () -> {
          try {
            FSDataOutputStream out = fileSystem.create(file, overwrites);
            // Closing after a failed write would publish half a file.
            out.write(content);
            out.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try {
      CompletableFuture.runAsync(upload, task -> new Thread(task, "ndarray-upload").start()).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof UncheckedIOException failure
          ? failure.getCause()
          : new IOException(e.getCause());
    }
  }
}
