package io.github.ndarrayspark.connector.internal.access;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.broadcast.Broadcast;

/** A value that {@link Transport#broadcast} sent. The tasks of an executor share one copy. */
public final class Shared<T> implements Serializable {
  /** Each value lives as long as Spark keeps its bytes. */
  private static final Map<byte[], Object> UNPACKED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Broadcast<byte[]> bytes;

  Shared(Broadcast<byte[]> bytes) {
    this.bytes = bytes;
  }

  @SuppressWarnings("unchecked")
  public T value() {
    return (T) UNPACKED.computeIfAbsent(bytes.value(), Transport::unpack);
  }

  /** Frees the executors' copies. A task that needs the value later fetches it again. */
  public void release() {
    bytes.unpersist(false);
  }
}
