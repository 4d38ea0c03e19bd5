package io.github.ndarrayspark.format.internal.io;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;

/** Local folders that behave as cloud connectors do, also between JVMs. They use no network. */
public final class StandIns {
  /** Hadoop's settings that put the stand-ins behind their schemes. */
  public static final Map<String, String> SETTINGS =
      Map.of(
          "fs.gs.impl", Gcs.class.getName(),
          "fs.abfs.impl", Azure.class.getName(),
          "fs.abfss.impl", Azure.class.getName(),
          "fs.stubborn.impl", Azure.class.getName());

  /** Hears of each step that changes a store, just before it, and may fail it. */
  public interface Watcher {
    void before(String step, Path file) throws IOException;
  }

  static final Watcher NOBODY = (step, file) -> {};
  public static volatile Watcher watcher = NOBODY;

  private StandIns() {}

  static Configuration configuration() {
    Configuration configuration = new Configuration(false);
    SETTINGS.forEach(configuration::set);
    return configuration;
  }

  private abstract static class Folder extends RawLocalFileSystem {
    private static final String UPLOAD = ".upload";

    private URI root;

    @Override
    public void initialize(URI name, Configuration configuration) throws IOException {
      root = URI.create(name.getScheme() + ":///");
      super.initialize(name, configuration);
    }

    @Override
    public URI getUri() {
      return root == null ? super.getUri() : root;
    }

    @Override
    public FileStatus getFileStatus(Path file) throws IOException {
      try {
        BasicFileAttributes stat = Files.readAttributes(local(file), BasicFileAttributes.class);
        return new FileStatus(
            stat.size(),
            stat.isDirectory(),
            1,
            0,
            stat.lastModifiedTime().toMillis(),
            makeQualified(file));
      } catch (NoSuchFileException e) {
        throw new FileNotFoundException(file.toString());
      }
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
      List<FileStatus> visible = new ArrayList<>(List.of(super.listStatus(folder)));
      visible.removeIf(file -> file.getPath().getName().endsWith(UPLOAD));
      return visible.toArray(FileStatus[]::new);
    }

    @Override
    public boolean delete(Path file, boolean recursive) throws IOException {
      watcher.before("delete", file);
      return super.delete(file, recursive);
    }

    @Override
    public FSDataOutputStream create(
        Path file, boolean overwrites, int buffer, short copies, long block, Progressable progress)
        throws IOException {
      return new FSDataOutputStream(upload(file, overwrites), null);
    }

    abstract OutputStream upload(Path file, boolean overwrites) throws IOException;

    final java.nio.file.Path local(Path file) {
      return pathToFile(file).toPath();
    }

    /** Puts bytes under a name in one step; false if that is taken and must not be. */
    final boolean put(Path file, byte[] content, boolean overwrites) throws IOException {
      Files.createDirectories(local(file).getParent());
      java.nio.file.Path upload =
          Files.write(local(file).resolveSibling(UUID.randomUUID() + UPLOAD), content);
      if (overwrites) {
        Files.move(upload, local(file), StandardCopyOption.ATOMIC_MOVE);
        return true;
      }
      try {
        return link(upload, file);
      } finally {
        Files.delete(upload);
      }
    }

    final boolean link(java.nio.file.Path existing, Path name) throws IOException {
      try {
        Files.createLink(local(name), existing);
        return true;
      } catch (java.nio.file.FileAlreadyExistsException e) {
        return false;
      }
    }
  }

  /**
   * As Google's connector: {@code create} looks at the name, and the object appears on closing
   * unless the name was taken meanwhile. An interrupt cuts the upload short, and yet it ends.
   */
  public static final class Gcs extends Folder {
    @Override
    OutputStream upload(Path file, boolean overwrites) throws IOException {
      boolean existed = exists(file);
      if (existed && !overwrites) {
        throw new FileAlreadyExistsException(file.toString());
      }
      return new ByteArrayOutputStream() {
        @Override
        public void close() throws IOException {
          watcher.before("close", file);
          boolean interrupted = Thread.currentThread().isInterrupted();
          count = interrupted ? count / 2 : count;
          if (!put(file, toByteArray(), existed)) {
            throw new IOException("Upload failed", new IOException("412 Precondition Failed"));
          } else if (interrupted) {
            throw new InterruptedIOException();
          }
        }
      };
    }

    @Override
    public boolean rename(Path from, Path to) {
      throw new AssertionError("A rename is a copy here, on which nothing may rest");
    }
  }

  /**
   * As Hadoop's ABFS: {@code create} empties the file at once and the bytes appear on closing. A
   * rename is atomic, and returns false if the name is taken.
   */
  public static final class Azure extends Folder {
    @Override
    OutputStream upload(Path file, boolean overwrites) throws IOException {
      watcher.before("create", file);
      if (!put(file, new byte[0], overwrites)) {
        throw new FileAlreadyExistsException(file.toString());
      }
      return new ByteArrayOutputStream() {
        @Override
        public void close() throws IOException {
          watcher.before("close", file);
          put(file, toByteArray(), true);
        }
      };
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      watcher.before("rename", to);
      return link(local(from), to) && Files.deleteIfExists(local(from));
    }
  }
}
