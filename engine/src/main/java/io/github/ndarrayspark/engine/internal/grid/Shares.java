package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * A grid's domain, cut into one region for each task.
 *
 * @param duration the work of the core that ends last
 */
public record Shares(List<Region> regions, double duration) {

  /**
   * A lost or slow task should not cost more than so many of the smallest, while tasks are not too
   * many.
   */
  private static final int MOST_SMALL_TASKS = 64;

  private static final int MANY_TASKS = 200;

  private record Share(Region region, double work) {}

  public static Shares of(Grid grid, Limits limits) {
    int cores = limits.cores();
    double least = (double) limits.taskValues();
    double total = grid.work(grid.domain());
    int busy = (int) Math.max(1, Math.min(cores, total / least));
    int most = Math.max(MANY_TASKS, 4 * cores);
    PriorityQueue<Share> open =
        new PriorityQueue<>(Comparator.comparingDouble(share -> -share.work));
    List<Share> done = new ArrayList<>();
    open.add(new Share(grid.domain(), total));
    for (int tries = 0; !open.isEmpty() && tries < 8 * most; tries++) {
      Share largest = open.remove();
      int count = open.size() + done.size() + 1;
      boolean isNeeded = count < busy || largest.work > 1.5 * total / busy;
      boolean isWanted =
          largest.work > MOST_SMALL_TASKS * least
              || (largest.work > 4 * least
                  && duration(
                          Stream.of(List.of(largest), open, done).flatMap(each -> each.stream()),
                          busy)
                      > 1.08 * total / busy);
      Cut cut =
          count < most && (isNeeded || isWanted)
              ? Cut.best(grid, largest.region, each -> each.waste() < (isNeeded ? 1.7 : Cut.FREE))
              : null;
      if (cut == null) {
        done.add(largest);
      } else {
        Stream.of(new Share(cut.low(), cut.lowWork()), new Share(cut.high(), cut.highWork()))
            .filter(share -> share.work > 0)
            .forEach(open::add);
      }
    }
    done.addAll(open);
    done.sort(Comparator.comparingDouble(share -> -share.work));
    return new Shares(done.stream().map(Share::region).toList(), duration(done.stream(), cores));
  }

  /** Gives each share, the largest first, to the core that is free soonest. */
  private static double duration(Stream<Share> shares, int cores) {
    PriorityQueue<Double> ends = new PriorityQueue<>();
    shares
        .map(Share::work)
        .sorted(Comparator.reverseOrder())
        .forEach(work -> ends.add(work + (ends.size() < cores ? 0 : ends.remove())));
    return ends.stream().mapToDouble(end -> end).max().orElse(0);
  }
}
