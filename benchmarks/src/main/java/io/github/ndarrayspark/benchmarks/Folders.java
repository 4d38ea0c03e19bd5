package io.github.ndarrayspark.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Chores on local folders. */
public final class Folders {
  private Folders() {}

  /** The bytes of all files below a path, less the checksums that Hadoop adds on local disks. */
  public static long size(Path root) throws IOException {
    long size = 0;
    for (Path file : files(root)) {
      size += file.toString().endsWith(".crc") ? 0 : Files.size(file);
    }
    return size;
  }

  public static void delete(Path root) throws IOException {
    if (Files.exists(root)) {
      try (Stream<Path> paths = Files.walk(root)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  /** A checksum of the contents of all files below a path. */
  static String fingerprint(Path root) throws IOException {
    CRC32C checksum = new CRC32C();
    for (Path file : files(root)) {
      checksum.update(Files.readAllBytes(file));
    }
    return Long.toHexString(checksum.getValue());
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
