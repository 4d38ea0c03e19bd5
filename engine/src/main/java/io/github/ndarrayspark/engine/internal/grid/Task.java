package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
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
  private final Limits limits;
  private final List<ReadCounters> counters = new ArrayList<>();
  private final TaskContext context = TaskContext.get();
  private final Reservation memory = new Reservation(context.taskMemoryManager());
  private boolean isRemote;

  /** Takes the files of each {@link Scan}, by its number. */
  public Task(Map<Integer, Split> splits, Limits limits) {
    this.limits = limits;
    this.splits = splits;
    context.addTaskCompletionListener(
        (org.apache.spark.util.TaskCompletionListener)
            ended -> memory.freeMemory(memory.getUsed()));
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
    context.killTaskIfInterrupted();
  }

  /** Asks Spark for memory, and keeps it only if all is granted. */
  boolean reserve(long bytes) {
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
