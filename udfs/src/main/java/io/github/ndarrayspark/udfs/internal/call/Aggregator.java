package io.github.ndarrayspark.udfs.internal.call;

import java.io.Serializable;

/**
 * The logic of an aggregate. Spark runs it on each partition, shuffles the serialized buffers and
 * merges them. Implement it as a record.
 *
 * @param <B> the mutable state of one group
 */
public interface Aggregator<B> extends Serializable {
  /** The aggregator to use under DISTINCT, which also drops repeated rows before it sees them. */
  default Aggregator<B> withDistinct() {
    return this;
  }

  B create();

  /** Adds one row, whose arguments may be NULL. Whatever the buffer keeps must be a copy. */
  void update(B buffer, Frame row);

  void merge(B buffer, B other);

  /** Returns the result in Spark's internal form, or null. A window goes on using the buffer. */
  Object finish(B buffer);

  byte[] serialize(B buffer);

  B deserialize(byte[] bytes);
}
