package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;

/**
 * One way to lay values out as metadata, children and buffers. Implementations are found through
 * {@link java.util.ServiceLoader}.
 */
public interface Encoding {
  /** The byte that leads this encoding's nodes. It never changes once files hold it. */
  int id();

  /** Whether the encoding can hold values of the type. */
  boolean accepts(Physical type);

  /** Whether decoded values may be null. Most children must not be. */
  default boolean holdsNulls() {
    return false;
  }

  /**
   * Reads and checks a node's metadata and children, and steps over its buffers without decoding.
   *
   * @param in stands after the id
   * @param length at least 1
   */
  EncodedArray read(NodeReader in, DType type, int length);
}
