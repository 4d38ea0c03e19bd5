package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.Recent;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.function.Supplier;

/** Lets jhdf read the structure of a file on any Hadoop file system. */
final class Hdf5File {
  private Hdf5File() {}

  /** The file's structure, which can be used until the file is closed. */
  static HdfFile open(SourceFile file) {
    return guarded(file, () -> new HdfFile(new PagedChannel(file), URI.create("file:/data")));
  }

  static Dataset dataset(HdfFile structure, long address) {
    return (Dataset) structure.getNodeByAddress(address);
  }

  /** Runs calls to jhdf, turning its failures into errors that name the file. */
  static <T> T guarded(SourceFile file, Supplier<T> calls) {
    try {
      return calls.get();
    } catch (RuntimeException failure) {
      Throwable root = failure;
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof ArrayException ours) {
          throw ours;
        } else if (cause instanceof UnsupportedHdfException) {
          throw SourceErrors.unsupported(
              file.path(),
              "an HDF5 feature (" + cause.getMessage() + ")",
              "Write the file again with nccopy.");
        }
        root = cause;
      }
      throw ArrayException.corruptFile(
          file.path().toString(),
          "its HDF5 structure is cut short or unreadable (" + root + ")",
          failure);
    }
  }

  /** The structure is many small pieces, which would each be a request to an object store. */
  private static final class PagedChannel implements SeekableByteChannel {
    private static final int PAGE_BYTES = 1 << 15;
    private static final int PAGES = 16;

    private final SourceFile file;
    private final Recent<Long, byte[]> pages = new Recent<>(PAGES);
    private long position;

    PagedChannel(SourceFile file) {
      this.file = file;
    }

    @Override
    public int read(ByteBuffer target) {
      int wanted = target.remaining();
      while (target.hasRemaining() && position < size()) {
        long start = position - position % PAGE_BYTES;
        byte[] page =
            pages.get(start, () -> file.read(start, Math.min(PAGE_BYTES, size() - start)));
        int from = (int) (position - start);
        int count = Math.min(target.remaining(), page.length - from);
        target.put(page, from, count);
        position += count;
      }
      return wanted > 0 && target.remaining() == wanted ? -1 : wanted - target.remaining();
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long newPosition) {
      position = newPosition;
      return this;
    }

    @Override
    public long size() {
      return file.length();
    }

    @Override
    public int write(ByteBuffer source) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {
      pages.clear();
    }
  }
}
