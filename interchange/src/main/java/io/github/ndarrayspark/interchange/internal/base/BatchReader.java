package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** Reads a split in bounded memory. */
public interface BatchReader extends AutoCloseable {
  /** Some cells, one vector for each column asked for. */
  record CellBatch(int length, List<Vector> columns) {}

  /** The next cells, or null after the last. */
  CellBatch next();

  /** The bytes fetched from storage so far. */
  long bytesRead();

  @Override
  void close();
}
