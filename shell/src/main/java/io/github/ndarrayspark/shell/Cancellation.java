package io.github.ndarrayspark.shell;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;

/**
 * Ctrl-C for the statements of the thread that made it. The first request cancels their jobs, also
 * those not yet started. A second interrupts the thread, which ends work on the driver too.
 */
final class Cancellation implements AutoCloseable {
  private static final long REPEAT_MILLIS = 100;

  private final SparkContext context;
  private final Thread thread = Thread.currentThread();
  private boolean requested;
  private boolean closed;

  Cancellation(SparkContext context) {
    this.context = context;
  }

  synchronized void request() {
    if (!requested) {
      requested = true;
      cancelJobs();
    } else if (!closed) {
      thread.interrupt();
    }
  }

  synchronized void check() {
    if (requested) {
      throw new CancellationException();
    }
  }

  /** Whether the failure needs no report. A write that may have been committed always does. */
  synchronized boolean caused(Throwable failure) {
    return requested && !Failures.leavesCommitUnknown(failure);
  }

  @Override
  public synchronized void close() {
    closed = true;
    Thread.interrupted();
  }

  private synchronized void cancelJobs() {
    if (!closed) {
      context.cancelAllJobs();
      CompletableFuture.delayedExecutor(REPEAT_MILLIS, TimeUnit.MILLISECONDS)
          .execute(this::cancelJobs);
    }
  }
}
