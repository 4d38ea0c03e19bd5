package io.github.ndarrayspark.connector.internal.csv;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** Opens a file's bytes: all of them, decompressed, or the whole lines of a range. */
final class CsvBytes {
  private CsvBytes() {}

  static boolean isCompressed(Configuration conf, Path path) {
    return isZip(path) || isZstd(path) || new CompressionCodecFactory(conf).getCodec(path) != null;
  }

  static InputStream whole(Configuration conf, Path path) throws IOException {
    CompressionCodec codec = new CompressionCodecFactory(conf).getCodec(path);
    InputStream file = path.getFileSystem(conf).open(path);
    try {
      if (isZip(path)) {
        return new OnlyMember(file, path).start();
      } else if (isZstd(path)) {
        // Hadoop's own codec needs a native library that few clusters have.
        return new ZstdInputStreamNoFinalizer(file);
      }
      return codec == null ? file : codec.createInputStream(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** The lines that begin at or after {@code start} and before {@code stop}. */
  static InputStream lines(Configuration conf, Path path, long start, long stop)
      throws IOException {
    FSDataInputStream file = path.getFileSystem(conf).open(path);
    try {
      long from = lineStart(file, start);
      long to = stop == Long.MAX_VALUE ? stop : lineStart(file, stop);
      file.seek(from < to && from != Long.MAX_VALUE ? from : 0);
      return new Limited(file, to - from);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** The first start of a line at or after an offset, or the greatest long if there is none. */
  private static long lineStart(FSDataInputStream file, long offset) throws IOException {
    if (offset == 0) {
      return 0;
    }
    file.seek(offset - 1);
    InputStream bytes = new BufferedInputStream(file);
    long position = offset;
    for (int next = bytes.read(); next != '\n'; next = bytes.read()) {
      if (next < 0) {
        return Long.MAX_VALUE;
      }
      position++;
    }
    return bytes.read() < 0 ? Long.MAX_VALUE : position;
  }

  private static boolean isZstd(Path path) {
    return path.getName().matches("(?i).*\\.zstd?");
  }

  private static boolean isZip(Path path) {
    return path.getName().toLowerCase(Locale.ROOT).endsWith(".zip");
  }

  private static final class Limited extends InputStream {
    private final InputStream source;
    private long left;

    Limited(InputStream source, long length) {
      this.source = source;
      this.left = length;
    }

    @Override
    public int read() throws IOException {
      return left-- > 0 ? source.read() : -1;
    }

    @Override
    public int read(byte[] target, int at, int count) throws IOException {
      int read = left > 0 ? source.read(target, at, (int) Math.min(left, count)) : -1;
      left -= Math.max(0, read);
      return read;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }

  /** The one file in a zip archive. Finding a second is an error, so that none goes unread. */
  private static final class OnlyMember extends ZipInputStream {
    private final Path path;
    private boolean reading;

    OnlyMember(InputStream file, Path path) {
      super(new BufferedInputStream(file));
      this.path = path;
    }

    InputStream start() throws IOException {
      reading = nextFile();
      return this;
    }

    @Override
    public int read(byte[] target, int at, int count) throws IOException {
      int read = super.read(target, at, count);
      if (read < 0 && reading) {
        reading = false;
        if (nextFile()) {
          throw SourceErrors.unsupported(path, "an archive of several files", "Unpack it first.");
        }
      }
      return read;
    }

    private boolean nextFile() throws IOException {
      for (ZipEntry entry = getNextEntry(); entry != null; entry = getNextEntry()) {
        if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
          return true;
        }
      }
      return false;
    }
  }
}
