package io.github.ndarrayspark.shell;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.SparkStatusTracker;

/**
 * Shows how far a slow statement is: one line redrawn on a terminal, a line now and then elsewhere.
 */
final class Progress {
  private static final int BAR_WIDTH = 24;
  private static final ScheduledExecutorService TIMER =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "progress");
            thread.setDaemon(true);
            return thread;
          });

  private final SparkStatusTracker tracker;
  private final Streams streams;
  private final long start = System.nanoTime();
  private ScheduledFuture<?> ticks;
  private boolean drawn;

  private Progress(SparkStatusTracker tracker, Streams streams) {
    this.tracker = tracker;
    this.streams = streams;
  }

  static Progress start(SparkContext context, Streams streams) {
    Progress progress = new Progress(context.statusTracker(), streams);
    progress.schedule();
    return progress;
  }

  synchronized void stop() {
    ticks.cancel(false);
    erase();
  }

  /** Prints results, which may share a terminal with the line of progress. */
  synchronized void print(CharSequence results) {
    erase();
    streams.out().append(results).flush();
  }

  private void erase() {
    if (drawn) {
      streams.err().print("\r\033[K");
      drawn = false;
    }
  }

  static String describe(int done, int tasks, long seconds) {
    if (tasks == 0) {
      return "Working, " + seconds + " s";
    }
    int filled = (int) ((long) BAR_WIDTH * Math.min(done, tasks) / tasks);
    return "[%s%s] %d of %d tasks, %d s"
        .formatted("=".repeat(filled), " ".repeat(BAR_WIDTH - filled), done, tasks, seconds);
  }

  private synchronized void schedule() {
    long delay = streams.redraws() ? 1500 : 10_000;
    long period = streams.redraws() ? 250 : 10_000;
    ticks = TIMER.scheduleAtFixedRate(this::draw, delay, period, TimeUnit.MILLISECONDS);
  }

  private synchronized void draw() {
    if (ticks.isCancelled()) {
      return;
    }
    int done = 0;
    int tasks = 0;
    for (int id : tracker.getActiveStageIds()) {
      scala.Option<SparkStageInfo> stage = tracker.getStageInfo(id);
      if (stage.isDefined()) {
        done += stage.get().numCompletedTasks();
        tasks += stage.get().numTasks();
      }
    }
    String line = describe(done, tasks, TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
    drawn = streams.redraws();
    streams.err().print(drawn ? "\r\033[K" + line : line + System.lineSeparator());
  }
}
