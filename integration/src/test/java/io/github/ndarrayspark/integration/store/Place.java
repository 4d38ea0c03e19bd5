package io.github.ndarrayspark.integration.store;

import io.github.ndarrayspark.format.internal.io.StandIns;
import io.github.ndarrayspark.format.internal.io.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * A folder on one kind of store, in a form that can be handed to another JVM.
 *
 * @param s3Port where the S3 endpoint listens on loopback, if the folder is on S3
 */
public record Place(String folder, int s3Port) {
  /** The stores with atomic commits. */
  public enum Kind {
    LOCAL,
    S3A,
    HDFS,
    GCS,
    AZURE
  }

  public static Place on(Kind kind, Path temporary) {
    return switch (kind) {
      case LOCAL -> new Place(temporary.toString(), 0);
      case S3A -> new Place(S3.newFolder(), S3.proxy().port());
      case HDFS -> new Place(Hdfs.newFolder(), 0);
      case GCS -> new Place("gs://" + temporary, 0);
      case AZURE -> new Place("abfss://" + temporary, 0);
    };
  }

  /** Reads the first two arguments of a main method. */
  public static Place from(String[] arguments) {
    return new Place(arguments[0], Integer.parseInt(arguments[1]));
  }

  /** Starts a main class with this place and any further arguments. */
  public Jvm start(Class<?> main, String... more) throws IOException {
    return Jvm.start(
        main,
        Stream.concat(Stream.of(folder, "" + s3Port), Stream.of(more)).toArray(String[]::new));
  }

  public Storage storage(String name) {
    Configuration configuration = new Configuration();
    settings().forEach(configuration::set);
    return Storage.at(folder + "/" + name, configuration);
  }

  /** Hadoop's settings that reach this place. */
  public Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(StandIns.SETTINGS);
    settings.put("dfs.replication", "1");
    if (s3Port != 0) {
      settings.putAll(S3.settings(s3Port));
    }
    return settings;
  }
}
