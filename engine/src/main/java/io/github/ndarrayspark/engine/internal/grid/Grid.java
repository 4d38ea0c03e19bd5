package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;

/**
 * An operator on tiles: cells with a key on each axis and a value in each column. Any region of it
 * can be read on its own, so tasks share the work by regions and need no shuffle.
 *
 * <p>A key is a stored coordinate: a position where the dimension has labels, and the ordered bits
 * of a FLOAT64. A STRING dimension has no keys, and is a column here.
 */
public interface Grid extends Serializable {
  /** The region of another grid that an operator reads. */
  record Input(Grid grid, Region region) {}

  /** Reads one region after another, in one task. */
  @FunctionalInterface
  interface Reader {
    /** The cells of a region within the domain that is not empty, in any order. */
    Batches read(Region region);

    /** As {@link #read}, for a region that may be empty. */
    default Batches readAny(Region region) {
      return region.isEmpty() ? Batches.NONE : read(region);
    }
  }

  /** Where cells may lie. It is never empty. */
  Region domain();

  List<DType> types();

  /** Whether no two cells share a point. */
  boolean isUnique();

  /** What it reads to give a region. The first input is the one that its axes come from. */
  List<Input> inputs(Region region);

  Reader open(Task task);

  /** For EXPLAIN. */
  String describe();

  /** About how many cells a region has. */
  default double cells(Region region) {
    Input first = inputs(region).get(0);
    return first.region.isEmpty() ? 0 : first.grid.cells(first.region);
  }

  /** About how many values are decoded for a region, with the rest of the tiles that it cuts. */
  default double work(Region region) {
    double work = 0;
    for (Input input : inputs(region)) {
      work += input.region.isEmpty() ? 0 : input.grid.work(input.region);
    }
    return work;
  }

  /** The bytes that this operator itself holds to give a region in one go. */
  default double state(Region region) {
    return 0;
  }

  /** Keys above the first and up to the last, near the middle, where a cut may waste nothing. */
  default LongStream borders(int axis, long first, long last) {
    return inputs(domain()).get(0).grid.borders(axis, first, last);
  }
}
