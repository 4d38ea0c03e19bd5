package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs requests to remote stores side by side, on one bounded pool for the whole JVM. */
public final class Requests {
  /** Below the 96 connections that the oldest supported S3A allows by default. */
  private static final int THREADS = 64;

  private static final ExecutorService POOL = newPool();

  private Requests() {}

  /** Starts a request, which must not wait for another. Local disk is served on this thread. */
  public static <T> CompletableFuture<T> start(Storage storage, Supplier<T> request) {
    return CompletableFuture.supplyAsync(request, storage.isLocal() ? Runnable::run : POOL);
  }

  /** Waits for a request, and throws its failure as it was thrown. */
  public static <T> T await(CompletableFuture<T> request) {
    try {
      return request.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ArrayException(
          ArrayException.Code.STORAGE_FAILURE, "Interrupted while waiting for storage.", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e);
    }
  }

  /** Makes one request for each item, in batches that leave room in the pool for readers. */
  public static <T> void forEach(Storage storage, List<T> items, Consumer<T> request) {
    for (int from = 0; from < items.size(); from += THREADS / 2) {
      List<CompletableFuture<T>> batch = new ArrayList<>();
      for (T item : items.subList(from, Math.min(items.size(), from + THREADS / 2))) {
        batch.add(
            start(
                storage,
                () -> {
                  request.accept(item);
                  return item;
                }));
      }
      await(CompletableFuture.allOf(batch.toArray(CompletableFuture<?>[]::new)));
    }
  }

  private static ExecutorService newPool() {
    AtomicInteger count = new AtomicInteger();
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, "ndarray-io-" + count.incrementAndGet());
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
