package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A store that is a folder of a Hadoop file system. */
record FolderStorage(String root) implements ZarrFiles {
  private static final int LISTED_AT_ONCE = 1000;
  private static final int MAX_LISTED = 100_000;

  @Override
  public String name(String key) {
    return path(key).toString();
  }

  @Override
  public Session open(Configuration conf) {
    return new FolderSession(conf);
  }

  private Path path(String key) {
    return key.isEmpty()
        ? new Path(root)
        : new Path(new Path(root), new Path(null, null, "./" + key));
  }

  /**
   * Opens files without asking for their status. S3A asks by itself unless it is given one, so
   * there the chunks are listed once that takes fewer requests than were spent on asking.
   */
  private final class FolderSession implements Session {
    private final Configuration conf;
    private String expected;
    private double opensBeforeListing = Double.POSITIVE_INFINITY;
    private Map<String, FileStatus> listed;

    FolderSession(Configuration conf) {
      this.conf = conf;
    }

    @Override
    public void expect(String key, double files) {
      if (SourceFile.isOnS3(path(key)) && files <= MAX_LISTED) {
        expected = key;
        opensBeforeListing = Math.ceil(files / LISTED_AT_ONCE);
      }
    }

    @Override
    public Optional<byte[]> read(String key) {
      if (listed == null && opensBeforeListing-- <= 0) {
        listed = list(path(expected));
      }
      return listed == null
          ? SourceFile.readIfPresent(conf, path(key))
          : Optional.ofNullable(listed.get(name(key)))
              .map(file -> SourceFile.openListed(conf, file).readAndClose());
    }

    @Override
    public Optional<Parts> parts(String key) {
      return SourceFile.openIfPresent(conf, path(key)).map(FileParts::new);
    }

    @Override
    public List<String> folders(String key) {
      try {
        return Arrays.stream(path(key).getFileSystem(conf).listStatus(path(key)))
            .filter(FileStatus::isDirectory)
            .map(folder -> folder.getPath().getName())
            .sorted()
            .toList();
      } catch (IOException e) {
        throw SourceErrors.unreadable(name(key), e);
      }
    }

    private Map<String, FileStatus> list(Path folder) {
      Map<String, FileStatus> files = new HashMap<>();
      try {
        for (var all = folder.getFileSystem(conf).listFiles(folder, true); all.hasNext(); ) {
          FileStatus file = all.next();
          files.put(file.getPath().toString(), file);
        }
      } catch (IOException e) {
        throw SourceErrors.unreadable(folder, e);
      }
      return files;
    }
  }

  private record FileParts(SourceFile file) implements Parts {
    @Override
    public long length() {
      return file.length();
    }

    @Override
    public byte[] read(long offset, long count) {
      return file.read(offset, count);
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
