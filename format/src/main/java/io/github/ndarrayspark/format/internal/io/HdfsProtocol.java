package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** HDFS, where a rename is atomic and does not overwrite unless asked to. */
final class HdfsProtocol extends Protocol {
  HdfsProtocol(FileSystem fileSystem) {
    super(fileSystem);
  }

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    return publish(draft(file, content), file);
  }

  @Override
  void replace(Path file, byte[] content) throws IOException {
    FileContext.getFileContext(fileSystem.getUri(), fileSystem.getConf())
        .rename(draft(file, content), file, Options.Rename.OVERWRITE);
  }
}
