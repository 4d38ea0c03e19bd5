package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.ReadTime;

/** An array as a query has resolved it: under one definition, and at some time. */
public interface ArrayView {
  ArrayRef ref();

  /** The snapshot that the query was analysed against. */
  Snapshot snapshot();

  /** The snapshot to read now: the latest, which must still have the same definition. */
  Snapshot current();

  ReadTime time();
}
