package io.github.ndarrayspark.format.internal.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A folder on any Hadoop file system but the local one. */
final class HadoopStorage implements Storage {
  private final FileSystem fileSystem;
  private final Protocol protocol;
  private final Configuration configuration;
  private final String location;

  HadoopStorage(FileSystem fileSystem, Path folder, Configuration configuration)
      throws IOException {
    this.fileSystem = fileSystem;
    this.configuration = configuration;
    this.protocol = Protocol.of(fileSystem, configuration);
    String name = fileSystem.makeQualified(folder).toString();
    this.location = name.endsWith("/") ? name.substring(0, name.length() - 1) : name;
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
    return false;
  }

  @Override
  public byte[] read(String path, long fileSize, long offset, int length) {
    StorageErrors.checkRange(this, path, fileSize, offset, length);
    try {
      return protocol.read(file(path), fileSize, offset, length);
    } catch (IOException e) {
      throw StorageErrors.ofRead(resolve(path), offset + length, e);
    }
  }

  @Override
  public OutputStream create(String path) {
    try {
      FSDataOutputStream out = protocol.create(file(path));
      return new NamedOutput(resolve(path), out, () -> protocol.sync(out));
    } catch (IOException e) {
      throw StorageErrors.of("create", resolve(path), e);
    }
  }

  @Override
  public boolean createIfAbsent(String path, byte[] content) {
    try {
      return protocol.createIfAbsent(file(path), content);
    } catch (IOException e) {
      throw StorageErrors.outcomeUnknown(resolve(path), e);
    }
  }

  @Override
  public void replace(String path, byte[] content) {
    try {
      protocol.replace(file(path), content);
    } catch (IOException e) {
      throw StorageErrors.of("replace", resolve(path), e);
    }
  }

  @Override
  public boolean exists(String path) {
    try {
      return fileSystem.exists(file(path));
    } catch (IOException e) {
      throw StorageErrors.of("look for", resolve(path), e);
    }
  }

  @Override
  public List<StoredFile> list(String folder) {
    try {
      Path parent = file(folder);
      List<StoredFile> found = new ArrayList<>();
      for (FileStatus status : protocol.list(parent)) {
        // Hadoop lists a file as its own child.
        if (status.getPath().depth() > parent.depth()) {
          String tag = status instanceof EtagSource source ? source.getEtag() : null;
          found.add(
              new StoredFile(
                  Locations.child(folder, status.getPath().getName()),
                  status.getLen(),
                  status.getModificationTime(),
                  status.isDirectory(),
                  tag == null ? "" : tag));
        }
      }
      return found;
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw StorageErrors.of("list", resolve(folder), e);
    }
  }

  @Override
  public void delete(String path) {
    remove(path, false);
  }

  @Override
  public void deleteFolder(String folder) {
    remove(folder, true);
  }

  private void remove(String path, boolean recursive) {
    try {
      if (!protocol.delete(file(path), recursive) && fileSystem.exists(file(path))) {
        throw new IOException("the file system declined");
      }
    } catch (IOException e) {
      throw StorageErrors.of("delete", resolve(path), e);
    }
  }

  private Path file(String path) {
    Locations.checkInside(this, path);
    return new Path(location + "/" + path);
  }
}
