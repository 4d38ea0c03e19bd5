package io.github.ndarrayspark.interchange.internal.base;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.List;
import java.util.Optional;

/** Files of another format, seen as an array. */
public interface ArraySource {
  /** The columns, with domains and tiles that suit storing them. */
  ArraySchema schema();

  /**
   * Cuts the cells that may pass the filter into pieces that can be read independently.
   *
   * @param parallelism how many pieces can be read at once
   */
  List<SourceSplit> splits(Filter filter, int parallelism);

  /**
   * The shape that is decoded at once, if the source is dense. Each batch of a dense source fills a
   * region, and under a filter that is a box of positions it lies within that box.
   */
  default Optional<long[]> denseChunkShape() {
    return Optional.empty();
  }
}
