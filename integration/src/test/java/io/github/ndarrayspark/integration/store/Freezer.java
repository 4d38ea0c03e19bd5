package io.github.ndarrayspark.integration.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Stops a piece of work for good, so that a kill later finds it exactly there. */
public final class Freezer {
  private final CompletableFuture<Boolean> frozen = new CompletableFuture<>();

  /** Never returns. Any thread of the work may call it. */
  public void freeze() {
    frozen.complete(true);
    new Semaphore(0).acquireUninterruptibly();
  }

  /** Starts the work, and waits until it freezes (true) or ends (false). */
  public boolean catches(Runnable work) {
    Thread thread =
        new Thread(
            () -> {
              work.run();
              frozen.complete(false);
            });
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, failure) -> frozen.completeExceptionally(failure));
    thread.start();
    return frozen.join();
  }
}
