package io.github.ndarrayspark.interchange.internal.base;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A cache for one thread, which keeps the entries used last. Caffeine serves the shared caches, but
 * may turn away a new entry: here that would close a file in use, or decode a chunk over and over.
 */
public final class Recent<K, V> {
  private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long capacity;
  private final Consumer<V> release;

  public Recent(long capacity) {
    this(capacity, value -> {});
  }

  /** A cache of at least one entry, which hands each value that leaves it to {@code release}. */
  public Recent(long capacity, Consumer<V> release) {
    this.capacity = Math.max(1, capacity);
    this.release = release;
  }

  /** The cached or loaded value. Room is made before loading, since values can be large. */
  public V get(K key, Supplier<V> load) {
    V value = entries.get(key);
    if (value == null) {
      if (entries.size() >= capacity) {
        release.accept(entries.remove(entries.keySet().iterator().next()));
      }
      value = load.get();
      entries.put(key, value);
    }
    return value;
  }

  public void clear() {
    entries.values().forEach(release);
    entries.clear();
  }
}
