package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Task;
import io.github.ndarrayspark.format.internal.scan.Split;
import java.io.Serializable;
import java.util.Map;

/** One task's share of a grid, with the files that it needs. */
record Job(Region region, Limits limits, Map<Integer, Split> splits) implements Serializable {
  Job(Grid grid, Region region, Limits limits) {
    this(region, limits, Task.splitsOf(grid, region));
  }
}
