package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Where an array lives, with the session that reaches it. Equal when the folders are. */
public final class ArrayRef {
  private final SparkSession spark;
  private final String name;
  private final Configuration configuration;
  private final Storage storage;

  private ArrayRef(SparkSession spark, String name, String folder) {
    this.spark = spark;
    this.name = name;
    this.configuration = spark.sessionState().newHadoopConf();
    this.storage = Storage.at(folder, configuration);
  }

  /** The name is only for plans and messages. */
  public static ArrayRef of(SparkSession spark, String name, String folder) {
    return new ArrayRef(spark, name, folder);
  }

  public SparkSession spark() {
    return spark;
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** How many tasks the cluster runs at once. */
  public int parallelism() {
    return Math.max(1, spark.sparkContext().defaultParallelism());
  }

  public String name() {
    return name;
  }

  public Storage storage() {
    return storage;
  }

  public ArrayLog log() {
    return ArrayLog.at(storage);
  }

  /** The folder, in a form that tasks can open. */
  public TaskStorage forTasks() {
    return TaskStorage.of(spark.sparkContext(), storage.location(), configuration);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ArrayRef ref && storage.location().equals(ref.storage.location());
  }

  @Override
  public int hashCode() {
    return storage.location().hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
