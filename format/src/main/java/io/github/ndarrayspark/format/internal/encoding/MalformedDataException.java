package io.github.ndarrayspark.format.internal.encoding;

/** Encoded bytes that break the format's rules. Whoever knows the file's name adds it. */
public final class MalformedDataException extends RuntimeException {
  public MalformedDataException(String problem) {
    super(problem);
  }

  public MalformedDataException(String problem, Throwable cause) {
    super(problem, cause);
  }
}
