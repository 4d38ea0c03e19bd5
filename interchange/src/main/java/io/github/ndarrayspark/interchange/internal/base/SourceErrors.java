package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.ArrayException.Code;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** The failures that importers share. */
public final class SourceErrors {
  /** More cells than any real file has, and few enough that arithmetic on them cannot overflow. */
  private static final long MAX_CELLS = 1L << 48;

  private SourceErrors() {}

  public static ArrayException unsupported(Object file, String what, String remedy) {
    return new ArrayException(
        Code.UNSUPPORTED, "Cannot read %s: %s is not supported. %s".formatted(file, what, remedy));
  }

  public static ArrayException unsupportedType(Object file, String variable, String type) {
    return unsupported(
        file,
        "the type %s of `%s`".formatted(type, variable),
        "Name the other variables to read, or convert it to numbers or text.");
  }

  public static ArrayException unsupportedCodec(Object file, String codec) {
    return unsupported(
        file, "the codec " + codec, "Write the data again with zstd, zlib, gzip or blosc.");
  }

  public static ArrayException damaged(Object file, String problem) {
    return ArrayException.corruptFile(file.toString(), problem, null);
  }

  public static ArrayException invalid(String message) {
    return new ArrayException(Code.INVALID_ARGUMENT, message);
  }

  public static ArrayException notFound(Object path, Throwable cause) {
    return new ArrayException(
        Code.NOT_FOUND, "Nothing is found at %s. Check the path.".formatted(path), cause);
  }

  public static ArrayException unreadable(Object file, IOException cause) {
    return cause instanceof FileNotFoundException
        ? notFound(file, cause)
        : new ArrayException(
            Code.STORAGE_FAILURE,
            "Cannot read %s: %s. Check access to it and try again.".formatted(file, cause),
            cause);
  }

  /** Refuses a shape that no real file has. */
  public static void checkShape(Object file, String variable, long[] shape) {
    double cells = 1;
    for (long length : shape) {
      cells *= length < 0 ? Double.POSITIVE_INFINITY : (double) Math.max(1, length);
    }
    if (cells > (double) MAX_CELLS || shape.length > ArraySchema.MAX_DIMENSIONS) {
      throw new ArrayException(
          Code.LIMIT_EXCEEDED,
          ("%s claims that `%s` has the shape %s, beyond the limit of 2^48 cells and %d axes."
                  + " The header is probably damaged; restore the file from a copy.")
              .formatted(file, variable, Arrays.toString(shape), ArraySchema.MAX_DIMENSIONS));
    }
  }

  /** The most bytes that are ever decoded in one piece. */
  public static int maxChunkBytes() {
    return (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);
  }

  /** The size of something that has to be in memory whole, if it can be. */
  public static int checkFits(Object file, String what, double bytes) {
    if (bytes < 0 || bytes > maxChunkBytes()) {
      throw new ArrayException(
          Code.LIMIT_EXCEEDED,
          String.format(
              Locale.ROOT,
              "%s claims %,.0f bytes for %s, and at most %,d are read in one piece (a quarter of"
                  + " the heap, up to 1 GiB). Write it in smaller chunks, or give Spark more memory.",
              file,
              bytes,
              what,
              maxChunkBytes()));
    }
    return (int) bytes;
  }
}
