package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Where a variable's values lie: in chunks of one shape on a regular grid. */
public interface ChunkStore extends Serializable {
  Element element();

  long[] chunkShape();

  /** A buffer holding the one value of the cells that were never written. */
  default Object fill() {
    return element().allocate(1);
  }

  Reader open(Configuration conf);

  /** The bytes of one decoded chunk, or an error if it cannot be held in memory. */
  default int chunkBytes(Object file) {
    double bytes = element().kind() == Element.Kind.STRING ? 16 : element().width();
    for (long length : chunkShape()) {
      if (length < 1) {
        throw SourceErrors.damaged(file, "it claims chunks of " + Arrays.toString(chunkShape()));
      }
      bytes *= (double) length;
    }
    return SourceErrors.checkFits(file, "chunks of " + Arrays.toString(chunkShape()), bytes);
  }

  /** An open variable. */
  interface Reader extends AutoCloseable {
    /**
     * The chunk at a place in the grid, as an {@link Element} buffer in row-major order, or nothing
     * where it was never written. Cells that hang over the array's edge are never looked at.
     */
    Optional<Object> chunk(long[] index);

    long bytesRead();

    @Override
    void close();
  }
}
