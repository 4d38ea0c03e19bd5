package io.github.ndarrayspark.format.internal.log;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/** What this JVM last saw of one array. Every use checks it against the store first. */
final class HeadCache {
  private static final int MAX_ARRAYS = 1024;
  private static final Map<String, HeadCache> SHARED = new LinkedHashMap<>(16, 0.75f, true);

  /** Spares the threads of one JVM from racing each other. Safety does not rest on it. */
  final ReentrantLock committing = new ReentrantLock(true);

  private volatile SoftReference<Head> head = new SoftReference<>(null);

  static synchronized HeadCache shared(String location) {
    HeadCache cache = SHARED.computeIfAbsent(location, key -> new HeadCache());
    if (SHARED.size() > MAX_ARRAYS) {
      SHARED.remove(SHARED.keySet().iterator().next());
    }
    return cache;
  }

  Head get() {
    return head.get();
  }

  Head set(Head latest) {
    head = new SoftReference<>(latest);
    return latest;
  }
}
