package io.github.ndarrayspark.engine.internal.function;

import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Literal;

/**
 * What NDARRAY_WINDOW, NDARRAY_REGRID, NDARRAY_SAMPLE or a fill makes of an array. Dimensions are
 * given by their numbers, and have been checked.
 */
public sealed interface GridFunction {
  /** Every point of the box, with these values for the attributes where it holds no cell. */
  record Fill(List<Literal> values) implements GridFunction {}

  /** The offsets of each cell's neighbours, from the first up to but excluding the second. */
  record Neighbours(Blend blend, Map<Integer, List<Long>> offsets, Set<Integer> wrapped)
      implements GridFunction {}

  /** Other labels for some dimensions, each as an ARRAY. */
  record Regrid(Map<Integer, Literal> labels, Method method, Set<Integer> wrapped)
      implements GridFunction {}

  /** The dimensions that the points name, ascending. */
  record AtPoints(List<Integer> dimensions, Method method, Set<Integer> wrapped)
      implements GridFunction {}
}
