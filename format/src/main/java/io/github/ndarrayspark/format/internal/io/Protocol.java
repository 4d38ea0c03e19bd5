package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** The steps in which Hadoop's file systems differ. See {@link Storage} for what each must do. */
abstract class Protocol {
  final FileSystem fileSystem;

  Protocol(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static Protocol of(FileSystem fileSystem, Configuration configuration) throws IOException {
    if (S3Bucket.isS3a(fileSystem)) {
      return new S3Protocol(fileSystem, configuration);
    }
    return switch (String.valueOf(fileSystem.getUri().getScheme())) {
      case "hdfs" -> new HdfsProtocol(fileSystem);
      case "gs" -> new GcsProtocol(fileSystem);
      case "abfs", "abfss" -> new RenamingProtocol(fileSystem);
      default -> new SingleWriterProtocol(fileSystem, configuration);
    };
  }

  FSDataInputStream open(Path file, long size) throws IOException {
    return fileSystem.open(file);
  }

  byte[] read(Path file, long size, long offset, int length) throws IOException {
    try (FSDataInputStream in = open(file, size)) {
      byte[] bytes = new byte[length];
      in.readFully(offset, bytes);
      return bytes;
    }
  }

  List<FileStatus> list(Path folder) throws IOException {
    return List.of(fileSystem.listStatus(folder));
  }

  boolean delete(Path path, boolean recursive) throws IOException {
    return fileSystem.delete(path, recursive);
  }

  /** Makes what was written durable, where closing does not. */
  void sync(FSDataOutputStream out) throws IOException {
    if (out.hasCapability(StreamCapabilities.HSYNC)) {
      out.hsync();
    }
  }

  FSDataOutputStream create(Path file) throws IOException {
    return fileSystem.create(file, true);
  }

  /** An {@link IOException} leaves the outcome unknown. */
  abstract boolean createIfAbsent(Path file, byte[] content) throws IOException;

  abstract void replace(Path file, byte[] content) throws IOException;

  /** Writes the content under a fresh name beside the file. */
  final Path draft(Path file, byte[] content) {
    Path draft = new Path(Locations.draftOf(file.toString()));
    try {
      write(draft, content);
    } catch (IOException e) {
      throw StorageErrors.of("write", file.toString(), e);
    }
    return draft;
  }

  final void write(Path file, byte[] content) throws IOException {
    try (FSDataOutputStream out = create(file)) {
      out.write(content);
      sync(out);
    }
  }

  /** Gives a draft its name or, if the store declines, deletes it. */
  final boolean publish(Path draft, Path file) throws IOException {
    if (rename(draft, file)) {
      return true;
    }
    fileSystem.delete(draft, false);
    return false;
  }

  /** Some file systems decline by returning false, and others by throwing. */
  final boolean rename(Path from, Path to) throws IOException {
    try {
      return fileSystem.rename(from, to);
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }
}
