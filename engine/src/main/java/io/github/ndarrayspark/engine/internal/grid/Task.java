package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.scan.Split;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.memory.TaskMemoryManager;

/** What the operators of one task share: its files, its counters and its memory. */
public final class Task {
  private final Map<Integer, Split> splits;
  private final Map<Long, Pile> points;
  private final Limits limits;
  private final List<ReadCounters> counters = new ArrayList<>();

  /** Null on the driver, which reads only grids that are small enough to broadcast. */
  private final TaskContext context = TaskContext.get();

  private final Reservation memory =
      context == null ? null : new Reservation(context.taskMemoryManager());
  private boolean isRemote;

  /**
   * Takes the files of each {@link Scan} and the points of each {@link PointSample}, by their
   * numbers.
   */
  public Task(Map<Integer, Split> splits, Map<Long, Pile> points, Limits limits) {
    this.points = points;
    this.limits = limits;
    this.splits = splits;
    if (context != null) {
      context.addTaskCompletionListener(
          (org.apache.spark.util.TaskCompletionListener)
              ended -> memory.freeMemory(memory.getUsed()));
    }
  }

  /** The files that the scans under a grid need for a region. */
  public static Map<Integer, Split> splitsOf(Grid grid, Region region) {
    Map<Integer, Split> splits = new HashMap<>();
    if (!region.isEmpty()) {
      if (grid instanceof Scan scan) {
        splits.put(scan.number(), scan.split(region));
      }
      grid.inputs(region).forEach(input -> splits.putAll(splitsOf(input.grid(), input.region())));
    }
    return splits;
  }

  public List<ReadCounters> counters() {
    return counters;
  }

  /** Null if none lie in the task's region. */
  Pile points(long sample) {
    return points.get(sample);
  }

  Limits limits() {
    return limits;
  }

  Split split(int scan) {
    return splits.getOrDefault(scan, new Split(List.of(), List.of()));
  }

  void opened(TileFiles files) {
    counters.add(files.counters());
    isRemote |= !files.storage().isLocal();
  }

  /** Whether requests are slow, so that reads had better be large. */
  boolean isRemote() {
    return isRemote;
  }

  void checkNotKilled() {
    if (context != null) {
      context.killTaskIfInterrupted();
    }
  }

  /** Asks Spark for memory, and keeps it only if all is granted. */
  boolean reserve(long bytes) {
    if (memory == null) {
      return true;
    }
    long granted = memory.acquireMemory(bytes);
    if (granted < bytes) {
      memory.freeMemory(granted);
    }
    return granted >= bytes;
  }

  /** Operators bound their state by cutting their regions, and have nothing to spill. */
  private static final class Reservation extends MemoryConsumer {
    Reservation(TaskMemoryManager manager) {
      super(manager, manager.pageSizeBytes(), MemoryMode.ON_HEAP);
    }

    @Override
    public long spill(long size, MemoryConsumer trigger) {
      return 0;
    }
  }
}
