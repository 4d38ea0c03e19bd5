package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.ConditionalPut.Outcome;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/** S3 through S3A, where a PUT is atomic and every request counts. */
final class S3Protocol extends Protocol {
  private final S3Bucket bucket;
  private final Configuration configuration;

  S3Protocol(FileSystem fileSystem, Configuration configuration) throws IOException {
    super(fileSystem);
    this.bucket = S3Bucket.of(fileSystem);
    this.configuration = configuration;
  }

  @Override
  FSDataInputStream open(Path file, long size) throws IOException {
    return FutureIO.awaitFuture(
        bucket
            .reader()
            .openFile(file)
            .withFileStatus(bucket.status(file, size))
            .opt("fs.option.openfile.read.policy", "random")
            .opt("fs.s3a.experimental.input.fadvise", "random")
            .opt("fs.s3a.readahead.range", "0")
            .build());
  }

  @Override
  FSDataOutputStream create(Path file) throws IOException {
    return builder(fileSystem, file).build();
  }

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    Outcome outcome = putIfAbsent(file, content);
    if (outcome != Outcome.UNSUPPORTED) {
      return outcome == Outcome.CREATED;
    }
    SingleWriterProtocol.requireDeclaration(
        configuration, file, "this store makes no conditional writes");
    synchronized (bucket) {
      if (fileSystem.exists(file)) {
        return false;
      }
      replace(file, content);
      return true;
    }
  }

  @Override
  void replace(Path file, byte[] content) throws IOException {
    writeWhole(builder(fileSystem, file), content);
  }

  static FSDataOutputStreamBuilder<?, ?> builder(FileSystem fileSystem, Path file) {
    FSDataOutputStreamBuilder<?, ?> builder = fileSystem.createFile(file);
    builder.overwrite(true);
    builder.recursive();
    // Skips the listing that checks for a folder of the same name.
    builder.opt("fs.s3a.create.performance", "true");
    return builder;
  }

  /** Closing after a failed write, as into a full buffer disk, would publish half a file. */
  static void writeWhole(FSDataOutputStreamBuilder<?, ?> builder, byte[] content)
      throws IOException {
    FSDataOutputStream out = builder.build();
    try {
      out.write(content);
    } catch (IOException | RuntimeException e) {
      out.abort();
      throw e;
    }
    out.close();
  }

  private Outcome putIfAbsent(Path file, byte[] content) throws IOException {
    boolean declared = SingleWriterProtocol.isDeclared(configuration);
    if (!fileSystem.getConf().getBoolean("fs.s3a.create.conditional.enabled", true)
        || (declared && bucket.lacksConditions)) {
      return Outcome.UNSUPPORTED;
    }
    try {
      Outcome outcome =
          isTrusted(file)
              ? new ConditionalPut(fileSystem).send(file, content)
              : Outcome.UNSUPPORTED;
      bucket.lacksConditions = outcome == Outcome.UNSUPPORTED;
      return outcome;
    } catch (ArrayException e) {
      // A single writer can do without the internals of an S3A that we do not know.
      if (declared && e.code() == ArrayException.Code.UNSUPPORTED) {
        return Outcome.UNSUPPORTED;
      }
      throw e;
    }
  }

  /** Some S3-like stores ignore the condition and overwrite, so a custom endpoint is tried once. */
  private boolean isTrusted(Path file) {
    if (bucket.refusesOverwrites
        || fileSystem.getConf().getTrimmed("fs.s3a.endpoint", "").isEmpty()) {
      return true;
    }
    Path trial = new Path(Locations.draftOf(file.toString()));
    try {
      ConditionalPut put = new ConditionalPut(fileSystem);
      if (put.send(trial, new byte[1]) != Outcome.UNSUPPORTED) {
        bucket.refusesOverwrites = put.send(trial, new byte[1]) == Outcome.EXISTS;
        fileSystem.delete(trial, false);
      }
    } catch (IOException e) {
      throw StorageErrors.of("make a conditional write beside", file.toString(), e);
    }
    return bucket.refusesOverwrites;
  }
}
