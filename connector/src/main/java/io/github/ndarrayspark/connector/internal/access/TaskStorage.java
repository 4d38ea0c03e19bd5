package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** An array's folder with the Hadoop configuration that opens it, for sending to tasks. */
public final class TaskStorage implements Serializable {
  /** Broadcasting takes longer than a small query, and the configuration seldom changes. */
  private static final AtomicReference<Shared> LAST = new AtomicReference<>();

  private final String location;
  private final Broadcast<SerializableConfiguration> configuration;

  private record Shared(
      SparkContext context,
      Map<String, String> entries,
      Broadcast<SerializableConfiguration> broadcast) {}

  private TaskStorage(String location, Broadcast<SerializableConfiguration> configuration) {
    this.location = location;
    this.configuration = configuration;
  }

  static TaskStorage of(SparkContext context, String location, Configuration configuration) {
    Map<String, String> entries = new HashMap<>();
    configuration.forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    Shared shared = LAST.get();
    if (shared == null || !shared.context.equals(context) || !shared.entries.equals(entries)) {
      shared =
          new Shared(
              context,
              entries,
              JavaSparkContext.fromSparkContext(context)
                  .broadcast(new SerializableConfiguration(configuration)));
      LAST.set(shared);
    }
    return new TaskStorage(location, shared.broadcast);
  }

  public Storage open() {
    return Storage.at(location, configuration.value().value());
  }

  public TileFiles files(ArraySchema schema) {
    return new TileFiles(open(), schema);
  }
}
