package io.github.ndarrayspark.interchange.internal.base;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Gzipped files, expanded to local disk because gzip has no random access. The tasks of a process
 * share each copy, and the copies used least recently are deleted beyond a total size.
 */
final class Expansions {
  private static final long KEPT_BYTES = 4L << 30;
  private static final Map<Place, File> COPIES = new LinkedHashMap<>(16, 0.75f, true);

  private Expansions() {}

  static SourceFile open(Configuration conf, Place place) throws IOException {
    synchronized (COPIES) {
      File known = COPIES.get(place);
      if (known != null && known.exists()) {
        return open(conf, place, known);
      }
    }
    File copy = expand(conf, place);
    synchronized (COPIES) {
      Optional.ofNullable(COPIES.put(place, copy)).ifPresent(File::delete);
      long total = COPIES.values().stream().mapToLong(File::length).sum();
      for (Iterator<File> oldest = COPIES.values().iterator();
          total > KEPT_BYTES && COPIES.size() > 1;
          oldest.remove()) {
        File unwanted = oldest.next();
        total -= unwanted.length();
        unwanted.delete();
      }
      return open(conf, place, copy);
    }
  }

  private static SourceFile open(Configuration conf, Place place, File copy) throws IOException {
    FSDataInputStream stream = FileSystem.getLocal(conf).getRaw().open(new Path(copy.toURI()));
    return new SourceFile(place, stream, copy.length());
  }

  private static File expand(Configuration conf, Place place) throws IOException {
    File copy = Files.createTempFile("ndarray-", ".expanded").toFile();
    copy.deleteOnExit();
    try (InputStream stored = place.stream(conf);
        InputStream expanded = new GZIPInputStream(stored, 1 << 16);
        OutputStream target = Files.newOutputStream(copy.toPath())) {
      expanded.transferTo(target);
      return copy;
    } catch (IOException e) {
      copy.delete();
      if (e instanceof ZipException || e instanceof EOFException) {
        throw SourceErrors.damaged(place, "it cannot be expanded (" + e.getMessage() + ")");
      }
      throw e;
    }
  }
}
