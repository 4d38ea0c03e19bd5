package io.github.ndarrayspark.connector.internal.dense;

import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/**
 * A scan or a physical plan whose rows are cells of a grid, and which can give them as blocks. A
 * write of its rows then needs no sampling, sort or shuffle.
 */
public interface DenseSource {
  /**
   * Where an array's tiles begin, in the source's stored coordinates: along each axis, at {@code
   * first} plus any multiple of {@code extent}.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  record Borders(long[] first, long[] extent) implements Serializable {}

  /** A physical plan whose rows may be such cells. */
  interface Provider {
    Optional<DenseSource> cells();
  }

  /** The dimensions and attributes of the blocks, named as the columns of the rows are. */
  ArraySchema grid();

  /**
   * The cells, or nothing if rows would serve better. No two blocks may share a point.
   *
   * <p>Each element is a group of neighbouring blocks that a task holds at once, often just one. A
   * tile whose cells come in several groups is stored in as many pieces, so groups should end at
   * the borders.
   */
  Optional<JavaRDD<List<Block>>> blocks(Borders borders);
}
