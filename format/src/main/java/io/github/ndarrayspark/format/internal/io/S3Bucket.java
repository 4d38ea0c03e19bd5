package io.github.ndarrayspark.format.internal.io;

import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.ReflectionUtils;

/**
 * What we keep for each S3A file system of the user's, and for as long as that lives.
 *
 * <p>Newer S3A reads through a stream that asks for metadata, fetches ahead and caches. We know our
 * ranges exactly, and the kind of stream can be chosen only for a whole file system. So we read
 * through a twin with the same settings but the classic stream.
 */
final class S3Bucket {
  static final String S3A_CLASS = "org.apache.hadoop.fs.s3a.S3AFileSystem";

  private static final Map<FileSystem, S3Bucket> BUCKETS = new WeakHashMap<>();
  private static final Cleaner CLEANER = Cleaner.create();

  private final WeakReference<FileSystem> original;
  private final FileSystem twin;
  private final Constructor<?> status;

  /** Whether the store has been seen to refuse a conditional PUT of an object that exists. */
  volatile boolean refusesOverwrites;

  /** Whether it was last seen to ignore or reject the condition. */
  volatile boolean lacksConditions;

  private S3Bucket(FileSystem fileSystem) throws IOException {
    Reflect reflect = new Reflect(fileSystem);
    try {
      status =
          reflect
              .type("org.apache.hadoop.fs.s3a.S3AFileStatus")
              .getConstructor(
                  long.class,
                  long.class,
                  Path.class,
                  long.class,
                  String.class,
                  String.class,
                  String.class);
    } catch (NoSuchMethodException e) {
      throw Reflect.unknownVersion(e);
    }
    original = new WeakReference<>(fileSystem);
    twin = needsTwin(fileSystem.getConf(), reflect) ? twinOf(fileSystem) : null;
  }

  static boolean isS3a(FileSystem fileSystem) {
    for (Class<?> type = fileSystem.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(S3A_CLASS)) {
        return true;
      }
    }
    return false;
  }

  static synchronized S3Bucket of(FileSystem fileSystem) throws IOException {
    S3Bucket bucket = BUCKETS.get(fileSystem);
    if (bucket == null) {
      bucket = new S3Bucket(fileSystem);
      BUCKETS.put(fileSystem, bucket);
    }
    return bucket;
  }

  /** The file system to read through. The caller must hold on to the original. */
  FileSystem reader() {
    return twin != null ? twin : original.get();
  }

  /** A status that spares S3A its HEAD request. Hadoop 3.3.4 heeds only its own class. */
  FileStatus status(Path file, long size) {
    try {
      return (FileStatus) status.newInstance(size, 0L, file, 0L, null, null, null);
    } catch (ReflectiveOperationException e) {
      throw Reflect.unknownVersion(e);
    }
  }

  private static boolean needsTwin(Configuration settings, Reflect reflect) {
    String stream = settings.getTrimmed("fs.s3a.input.stream.type", "");
    return settings.getBoolean("fs.s3a.prefetch.enabled", false)
        || (reflect.has("org.apache.hadoop.fs.s3a.impl.streams.InputStreamType")
            && !stream.equalsIgnoreCase("classic")
            && !stream.equalsIgnoreCase("custom"));
  }

  private static FileSystem twinOf(FileSystem fileSystem) throws IOException {
    Configuration settings = new Configuration(fileSystem.getConf());
    for (String prefix :
        List.of("fs.s3a.", "fs.s3a.bucket." + fileSystem.getUri().getHost() + ".")) {
      settings.set(prefix + "input.stream.type", "classic");
      settings.setBoolean(prefix + "prefetch.enabled", false);
    }
    FileSystem twin = ReflectionUtils.newInstance(fileSystem.getClass(), settings);
    twin.initialize(fileSystem.getUri(), settings);
    CLEANER.register(fileSystem, () -> IOUtils.closeStream(twin));
    return twin;
  }
}
