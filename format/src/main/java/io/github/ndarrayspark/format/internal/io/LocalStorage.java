package io.github.ndarrayspark.format.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Local disk, without Hadoop, whose rename overwrites and whose checksum files we do not need. */
final class LocalStorage implements Storage {
  /** The JDK stages each read in a native buffer of the same size, which should stay in cache. */
  private static final int READ_STEP = 1 << 18;

  private static final boolean CAN_SYNC_FOLDERS = File.separatorChar == '/';

  private static final Object MOVING = new Object();

  /** How systems say that a disk has no hard links; the JDK passes on only the words. */
  private static final Pattern NO_LINKS =
      Pattern.compile("(?i)not (permitted|supported|implemented)|incorrect function");

  /** Makes a hard link. */
  interface Linker {
    Path link(Path name, Path existing) throws IOException;
  }

  private final Configuration configuration;
  private final Linker linker;
  private final Path root;
  private final String location;

  LocalStorage(Path root, Configuration configuration, Linker linker) {
    this.configuration = configuration;
    this.linker = linker;
    this.root = root.toAbsolutePath().normalize();
    this.location = "file:" + this.root.toString().replace(File.separatorChar, '/');
  }

  @Override
  public Configuration configuration() {
    return configuration;
  }

  @Override
  public String location() {
    return location;
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public byte[] read(String path, long fileSize, long offset, int length) {
    StorageErrors.checkRange(this, path, fileSize, offset, length);
    try {
      return Interrupts.deferDuring(() -> read(file(path), offset, length));
    } catch (IOException e) {
      throw StorageErrors.ofRead(resolve(path), offset + length, e);
    }
  }

  private static byte[] read(Path file, long offset, int length) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      if (length > READ_STEP && channel.size() < offset + length) {
        throw new EOFException();
      }
      byte[] bytes = new byte[length];
      for (int done = 0; done < length; ) {
        ByteBuffer step = ByteBuffer.wrap(bytes, done, Math.min(READ_STEP, length - done));
        int count = channel.read(step, offset + done);
        if (count < 0) {
          throw new EOFException();
        }
        done += count;
      }
      return bytes;
    }
  }

  @Override
  public OutputStream create(String path) {
    Path file = file(path);
    try {
      makeFolder(file.getParent());
      FileOutputStream out = new FileOutputStream(file.toFile());
      return new NamedOutput(
          resolve(path),
          new BufferedOutputStream(out, 1 << 16),
          () -> {
            out.getFD().sync();
            syncFolder(file.getParent());
          });
    } catch (IOException e) {
      throw StorageErrors.of("create", resolve(path), e);
    }
  }

  @Override
  public boolean createIfAbsent(String path, byte[] content) {
    Path file = file(path);
    Path draft = draft(path, content);
    try {
      publish(draft, file);
      syncFolder(file.getParent());
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (IOException e) {
      throw Files.notExists(file)
          ? StorageErrors.of("create", resolve(path), e)
          : StorageErrors.outcomeUnknown(resolve(path), e);
    } finally {
      discard(draft);
    }
  }

  @Override
  public void replace(String path, byte[] content) {
    Path draft = draft(path, content);
    try {
      Files.move(draft, file(path), StandardCopyOption.ATOMIC_MOVE);
      syncFolder(draft.getParent());
    } catch (IOException e) {
      discard(draft);
      throw StorageErrors.of("replace", resolve(path), e);
    }
  }

  @Override
  public boolean exists(String path) {
    return Files.exists(file(path));
  }

  @Override
  public List<StoredFile> list(String folder) {
    List<StoredFile> found = new ArrayList<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(file(folder))) {
      for (Path child : children) {
        describe(child, Locations.child(folder, child.getFileName().toString()))
            .ifPresent(found::add);
      }
      return found;
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    } catch (IOException e) {
      if (!Files.isDirectory(file(folder)) && Files.isRegularFile(root)) {
        return List.of();
      }
      throw StorageErrors.of("list", resolve(folder), e);
    }
  }

  @Override
  public void delete(String path) {
    try {
      Files.deleteIfExists(file(path));
    } catch (IOException e) {
      throw StorageErrors.of("delete", resolve(path), e);
    }
  }

  @Override
  public void deleteFolder(String folder) {
    if (Files.isDirectory(file(folder), NOFOLLOW_LINKS)) {
      list(folder).forEach(child -> deleteFolder(child.path()));
    }
    delete(folder);
  }

  /** A link fails if the name is taken. A move does not, so it needs a single writer. */
  private void publish(Path draft, Path file) throws IOException {
    if (SingleWriterProtocol.isDeclared(configuration)) {
      synchronized (MOVING) {
        try {
          linker.link(file, draft);
        } catch (IOException | UnsupportedOperationException e) {
          if (!Files.notExists(file)) {
            throw new FileAlreadyExistsException(file.toString());
          }
          Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
      }
      return;
    }
    try {
      linker.link(file, draft);
    } catch (FileSystemException | UnsupportedOperationException e) {
      if (!(e instanceof FileSystemException failure)
          || NO_LINKS.matcher(String.valueOf(failure.getReason())).find()) {
        SingleWriterProtocol.requireDeclaration(configuration, file, "this disk has no hard links");
      }
      throw e;
    }
  }

  private Path file(String path) {
    Locations.checkInside(this, path);
    return root.resolve(path);
  }

  /** A link counts as a file, so that nothing that walks the folder follows it outside. */
  private static Optional<StoredFile> describe(Path file, String path) throws IOException {
    try {
      BasicFileAttributes stat =
          Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
      return Optional.of(
          new StoredFile(
              path, stat.size(), stat.lastModifiedTime().toMillis(), stat.isDirectory(), ""));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private Path draft(String path, byte[] content) {
    Path draft = file(Locations.draftOf(path));
    try {
      makeFolder(draft.getParent());
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        out.write(content);
        out.getFD().sync();
      }
      return draft;
    } catch (IOException e) {
      discard(draft);
      throw StorageErrors.of("write", resolve(path), e);
    }
  }

  /** A draft that cannot be removed harms nothing, and vacuuming finds it later. */
  private static void discard(Path draft) {
    var unused = draft.toFile().delete();
  }

  private static void makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      makeFolder(folder.getParent());
      Files.createDirectories(folder);
      syncFolder(folder.getParent());
    }
  }

  private static void syncFolder(Path folder) throws IOException {
    if (CAN_SYNC_FOLDERS) {
      Interrupts.deferDuring(
          () -> {
            try (FileChannel channel = FileChannel.open(folder)) {
              channel.force(true);
              return folder;
            }
          });
    }
  }
}
