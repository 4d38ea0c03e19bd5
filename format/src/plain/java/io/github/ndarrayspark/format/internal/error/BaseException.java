package io.github.ndarrayspark.format.internal.error;

import io.github.ndarrayspark.format.ArrayException;

/**
 * The superclass of {@link ArrayException} where there is no Spark. The module {@code errors} has a
 * class of the same name, which takes this one's place in the bundle.
 */
public abstract class BaseException extends RuntimeException {
  protected BaseException(ArrayException.Code code, String problem, Throwable cause) {
    super(code.describe(problem), cause);
  }
}
