package io.github.ndarrayspark.udfs.internal.base;

import io.github.ndarrayspark.errors.internal.Refusal;
import io.github.ndarrayspark.format.ArrayException.Code;
import java.util.Locale;

/** The classes of error that array functions raise. Messages give the cause and the remedy. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation is not on Spark's class path.
public enum ErrorClass {
  WRONG_ARGUMENT_COUNT,
  TYPE_MISMATCH,
  RANK_MISMATCH,
  SHAPE_MISMATCH,
  RAGGED_ARRAY,
  INVALID_INDEX,
  INVALID_ARGUMENT,
  ARITHMETIC_OVERFLOW,
  DIVIDE_BY_ZERO,
  LIMIT_EXCEEDED;

  /** The entry of the same name in the catalog of errors. */
  public Code code() {
    return Code.valueOf(name());
  }

  /** The name that leads the message, and is the error's condition in Spark. */
  public String condition() {
    return code().condition();
  }

  /** Returns an error for a kernel to throw. The call that runs the kernel adds the position. */
  public ArrayFunctionException atRuntime(String format, Object... arguments) {
    return new ArrayFunctionException(code(), String.format(Locale.ROOT, format, arguments));
  }

  /** Throws an analysis error; see {@link Refusal#raise}. */
  public RuntimeException atAnalysis(String format, Object... arguments) {
    return Refusal.raise(code(), String.format(Locale.ROOT, format, arguments));
  }
}
