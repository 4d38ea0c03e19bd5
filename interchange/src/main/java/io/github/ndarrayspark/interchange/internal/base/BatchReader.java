package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** Reads a split in bounded memory. */
public interface BatchReader extends AutoCloseable {
  /**
   * Some cells, one vector for each column asked for.
   *
   * @param region the positions in the whole source that they fill, in row-major order; or null
   */
  record CellBatch(int length, List<Vector> columns, Hyperslab region) {
    public CellBatch(int length, List<Vector> columns) {
      this(length, columns, null);
    }
  }

  /** The next cells, or null after the last. */
  CellBatch next();

  /** The bytes fetched from storage so far. */
  long bytesRead();

  @Override
  void close();
}
