package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;

/** The state of one aggregate for many groups, which are numbered from 0. */
public interface Accumulator {
  /** Forgets all groups. Each of the next is expected to get about so many values. */
  void reset(int valuesPerGroup);

  /** Makes sure of at least so many groups. */
  void grow(int groups);

  /** Adds the cells of a batch, each to the group that stands at its position. */
  void add(Batch batch, int[] groups);

  /** As {@link #add(Batch, int[])}, for a whole tile that repeats its groups. */
  default void add(Batch batch, int[] groups, Stacks stacks) {
    add(batch, groups);
  }

  /** The state of the first so many groups, as {@link Measure#stateTypes} describes it. */
  List<Vector> state(int groups);
}
