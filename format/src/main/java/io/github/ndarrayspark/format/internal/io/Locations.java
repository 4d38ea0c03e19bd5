package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Checks the names of folders and files, and picks the storage for a folder. */
public final class Locations {
  /** Matches {@code scheme://user:password@}, but not a port followed by a path with an at sign. */
  private static final Pattern PASSWORD = Pattern.compile("^[\\w+.-]+://[^/@:]*:(?!\\d+/)[^@]*@");

  private Locations() {}

  static Storage open(String folder, Configuration configuration) {
    Path path = parse(folder);
    String scheme = path.toUri().getScheme();
    if (scheme == null) {
      scheme = FileSystem.getDefaultUri(configuration).getScheme();
    }
    try {
      if (scheme.equalsIgnoreCase("file")) {
        return new LocalStorage(
            new File(path.toUri().getPath()).toPath(), configuration, Files::createLink);
      }
      return new HadoopStorage(path.getFileSystem(configuration), path, configuration);
    } catch (IOException e) {
      throw StorageErrors.of("open", folder, e);
    }
  }

  /** A path or URI that a user gave. */
  public static Path parse(String folder) {
    if (PASSWORD.matcher(folder).find()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "A location must not hold credentials, since it appears in plans and logs."
              + " Put them in Hadoop's configuration.");
    }
    try {
      return new Path(folder);
    } catch (IllegalArgumentException e) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "'%s' is not a location. Give a path or a URI.".formatted(folder),
          e);
    }
  }

  /** Whether a path names something strictly inside the folder that it is relative to. */
  public static boolean staysInside(String path) {
    if (path.indexOf('\\') >= 0 || path.indexOf('\0') >= 0) {
      return false;
    }
    for (int start = 0; start <= path.length(); ) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      if (end - start <= 2 && path.regionMatches(start, "..", 0, end - start)) {
        return false;
      }
      start = end + 1;
    }
    return true;
  }

  static void checkInside(Storage storage, String path) {
    if (!path.isEmpty() && !staysInside(path)) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The path '%s' leads out of %s. Give a path inside that folder."
              .formatted(path, storage.location()));
    }
  }

  static String child(String folder, String name) {
    return folder.isEmpty() ? name : folder + "/" + name;
  }

  /** A fresh name beside a file, under which its bytes are written before they are published. */
  static String draftOf(String path) {
    return path + "." + UUID.randomUUID() + ".tmp";
  }
}
