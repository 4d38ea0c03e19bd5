package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.EngineSettings;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Has an operator that holds state work through its regions in pieces: small ones while cutting
 * costs nothing, so that they stay in the cache, and in any case ones for which Spark grants the
 * memory.
 */
public final class Pieces implements Grid.Reader {

  /** Under the default limit, this share of it fits a core's cache. */
  private static final double CACHE_SHARE = 1.0 / 512;

  /** So little is used even if Spark has none to spare. */
  private static final long SMALL_BYTES = 1 << 20;

  private final Grid grid;
  private final Task task;
  private final Grid.Reader whole;

  /** Arrays serve piece after piece, so their memory stays reserved until the task ends. */
  private long reserved = SMALL_BYTES;

  Pieces(Grid grid, Task task, Grid.Reader whole) {
    this.grid = grid;
    this.task = task;
    this.whole = whole;
  }

  /** How many times over the work is done in pieces that fit in memory; infinite if none do. */
  public static double waste(Grid grid, Limits limits) {
    double waste = 1;
    for (Region region = grid.domain(); grid.state(region) > (double) limits.memory(); ) {
      Cut cut = Cut.shrinking(grid, region);
      if (cut == null) {
        return Double.POSITIVE_INFINITY;
      }
      waste *= cut.waste();
      region = grid.state(cut.low()) > grid.state(cut.high()) ? cut.low() : cut.high();
    }
    return waste;
  }

  @Override
  public Batches read(Region region) {
    Deque<Region> left = new ArrayDeque<>(List.of(region));
    return Batches.chain(() -> next(left), whole::read);
  }

  private Region next(Deque<Region> left) {
    double leastWork = (double) task.limits().taskValues() * (task.isRemote() ? 16 : 0.5);
    double most = (double) task.limits().memory();
    while (!left.isEmpty()) {
      Region piece = left.pop();
      double work = grid.work(piece);
      if (work == 0) {
        continue;
      }
      double state = grid.state(piece);
      Cut cut = state > most * CACHE_SHARE ? Cut.shrinking(grid, piece) : null;
      boolean isFree = cut != null && cut.waste() < Cut.FREE && work > leastWork;
      if (!isFree && (state <= most || cut == null) && reserve((long) state)) {
        return piece;
      } else if (cut == null) {
        throw new ArrayException(
            ArrayException.Code.LIMIT_EXCEEDED,
            ("%s needs %d MB in one task, which Spark does not grant. Give executors more memory"
                    + " for each core, or set %s to false.")
                .formatted(grid.describe(), (long) state >> 20, EngineSettings.ENABLED));
      }
      left.push(cut.high());
      left.push(cut.low());
    }
    return null;
  }

  private boolean reserve(long bytes) {
    if (bytes > reserved && task.reserve(bytes - reserved)) {
      reserved = bytes;
    }
    return bytes <= reserved;
  }
}
