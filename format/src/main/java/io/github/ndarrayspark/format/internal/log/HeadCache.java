package io.github.ndarrayspark.format.internal.log;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.lang.ref.SoftReference;
import java.util.concurrent.locks.ReentrantLock;

/** What this JVM last saw of one array. Every use checks it against the store first. */
final class HeadCache {
  private static final int MAX_ARRAYS = 1024;
  private static final Cache<String, HeadCache> SHARED =
      Caffeine.newBuilder().maximumSize(MAX_ARRAYS).executor(Runnable::run).build();

  /** Spares the threads of one JVM from racing each other. Safety does not rest on it. */
  final ReentrantLock committing = new ReentrantLock(true);

  private volatile SoftReference<Head> head = new SoftReference<>(null);

  static HeadCache shared(String location) {
    return SHARED.get(location, key -> new HeadCache());
  }

  static void forgetAll() {
    SHARED.invalidateAll();
  }

  Head get() {
    return head.get();
  }

  Head set(Head latest) {
    head = new SoftReference<>(latest);
    return latest;
  }
}
