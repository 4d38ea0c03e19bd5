package io.github.ndarrayspark.format;

/** A failure that the user can act on. The message gives the cause and the remedy. */
public class ArrayException extends RuntimeException {
  /** What kind of thing went wrong. The name leads the message, in square brackets. */
  public enum Code {
    INVALID_SCHEMA,
    INVALID_ARGUMENT,
    INVALID_COORDINATE,
    DUPLICATE_COORDINATE,
    INVALID_VALUE,
    ARITHMETIC_OVERFLOW,
    LIMIT_EXCEEDED,
    UNSUPPORTED,
    NOT_FOUND,
    ALREADY_EXISTS,
    NEWER_FORMAT,
    CORRUPT_FILE,
    HISTORY_PURGED,
    COMMIT_CONFLICT,
    COMMIT_STATE_UNKNOWN,
    STORAGE_FAILURE
  }

  private final Code code;

  public ArrayException(Code code, String message) {
    this(code, message, null);
  }

  public ArrayException(Code code, String message, Throwable cause) {
    super("[NDARRAY_" + code + "] " + message, cause);
    this.code = code;
  }

  /** Reports damage to a stored file, naming it. */
  public static ArrayException corruptFile(String path, String problem, Throwable cause) {
    return new ArrayException(
        Code.CORRUPT_FILE,
        "File %s is damaged: %s. Restore it from a copy.".formatted(path, problem),
        cause);
  }

  public Code code() {
    return code;
  }
}
