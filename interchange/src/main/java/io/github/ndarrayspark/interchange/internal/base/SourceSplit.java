package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.filter.Filter;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/** A piece of a source for one task. */
public interface SourceSplit extends Serializable {
  /** About how many cells the piece holds. */
  long cells();

  /**
   * Starts reading.
   *
   * @param columns numbers in the source's schema; dimensions come as positions, not labels
   * @param filter skips work only: batches may still hold cells that it would reject
   */
  BatchReader open(Configuration conf, int[] columns, Filter filter);
}
