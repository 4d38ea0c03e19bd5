package io.github.ndarrayspark.format;

import io.github.ndarrayspark.format.internal.error.BaseException;

/**
 * A failure that the user can act on. The message gives the cause and the remedy. Under Spark it is
 * also a {@code SparkThrowable}, with the condition and SQLSTATE of its code.
 */
public class ArrayException extends BaseException {
  /** The catalog of errors. docs/errors.md has a row for each. */
  public enum Code {
    INVALID_SCHEMA("42611"),
    INVALID_ARGUMENT("22023"),
    INVALID_COORDINATE("23514"),
    DUPLICATE_COORDINATE("23505"),
    INVALID_VALUE("22000"),
    ARITHMETIC_OVERFLOW("22003"),
    LIMIT_EXCEEDED("54000"),
    UNSUPPORTED("0A000"),
    NOT_FOUND("42704"),
    ALREADY_EXISTS("42710"),
    NEWER_FORMAT("56038"),
    CORRUPT_FILE("XX001"),
    HISTORY_PURGED("55000"),
    COMMIT_CONFLICT("40001"),
    COMMIT_STATE_UNKNOWN("40003"),
    STORAGE_FAILURE("58030"),
    WRONG_ARGUMENT_COUNT("42605"),
    TYPE_MISMATCH("42K09"),
    RANK_MISMATCH("42K09"),
    SHAPE_MISMATCH("2202E"),
    RAGGED_ARRAY("2202E"),
    INVALID_INDEX("22003"),
    DIVIDE_BY_ZERO("22012"),
    WASM_NOT_ALLOWED("42501"),
    WASM_INVALID_MODULE("38001"),
    WASM_LIMIT_EXCEEDED("54000"),
    WASM_FAILED("38000"),
    WASM_WRONG_ANSWER("39000");

    private final String sqlState;

    Code(String sqlState) {
      this.sqlState = sqlState;
    }

    /** The error's name in Spark, such as {@code NDARRAY_NOT_FOUND}. */
    public String condition() {
      return "NDARRAY_" + name();
    }

    public String sqlState() {
      return sqlState;
    }

    /** The whole message of an error of this kind, which its condition leads. */
    public String describe(String problem) {
      return "[" + condition() + "] " + problem;
    }
  }

  private final Code code;

  public ArrayException(Code code, String message) {
    this(code, message, null);
  }

  public ArrayException(Code code, String message, Throwable cause) {
    super(code, message, cause);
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
