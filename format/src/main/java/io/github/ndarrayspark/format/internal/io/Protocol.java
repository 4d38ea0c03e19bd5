package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The steps in which Hadoop's file systems differ. See {@link Storage} for what each must do. */
abstract class Protocol {
  final FileSystem fileSystem;

  Protocol(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static Protocol of(FileSystem fileSystem, Configuration configuration) throws IOException {
    if (S3Bucket.isS3a(fileSystem)) {
      return new S3Protocol(fileSystem, configuration);
    } else if ("hdfs".equals(fileSystem.getUri().getScheme())) {
      return new HdfsProtocol(fileSystem);
    }
    return new SingleWriterProtocol(fileSystem, configuration);
  }

  FSDataInputStream open(Path file, long size) throws IOException {
    return fileSystem.open(file);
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
    try (FSDataOutputStream out = create(draft)) {
      out.write(content);
      if (out.hasCapability("hsync")) {
        out.hsync();
      }
    } catch (IOException e) {
      throw Failures.of("write", file.toString(), e);
    }
    return draft;
  }
}
