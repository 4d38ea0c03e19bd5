package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import java.io.OutputStream;

/** An output stream whose failures are unchecked and name the file. */
final class NamedOutput extends OutputStream {
  /** Makes the bytes written so far durable. */
  interface Sync {
    void run() throws IOException;
  }

  private final String file;
  private final OutputStream out;
  private final Sync sync;
  private boolean closed;

  NamedOutput(String file, OutputStream out, Sync sync) {
    this.file = file;
    this.out = out;
    this.sync = sync;
  }

  @Override
  public void write(int value) {
    try {
      out.write(value);
    } catch (IOException e) {
      throw StorageErrors.of("write", file, e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw StorageErrors.of("write", file, e);
    }
  }

  @Override
  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw StorageErrors.of("write", file, e);
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      out.flush();
      sync.run();
    } catch (IOException e) {
      throw StorageErrors.of("write", file, e);
    }
  }
}
