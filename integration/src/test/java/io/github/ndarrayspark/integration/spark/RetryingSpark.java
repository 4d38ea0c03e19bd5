package io.github.ndarrayspark.integration.spark;

import io.github.ndarrayspark.NdArrayExtensions;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;

/** A local Spark that retries tasks, and in which a test can make every task run twice. */
final class RetryingSpark {
  private static final String TWICE = "test.runTasksTwice";
  private static final AtomicInteger REPEATED = new AtomicInteger();

  private RetryingSpark() {}

  /** The caller stops it, since a JVM can have only one Spark at a time. */
  static SparkSession start(Map<String, String> hadoopSettings) {
    return start(hadoopSettings, 2);
  }

  /** The same, with room for so many tasks at once. */
  static SparkSession start(Map<String, String> hadoopSettings, int tasks) {
    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[" + tasks + ",4]")
            .config("spark.default.parallelism", "2")
            .config("spark.sql.extensions", NdArrayExtensions.class.getName())
            .config("spark.plugins", Repeater.class.getName())
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.sql.warehouse.dir", TestSpark.temporaryDirectory().toString());
    hadoopSettings.forEach((key, value) -> builder.config("spark.hadoop." + key, value));
    return builder.getOrCreate();
  }

  /**
   * Fails each task's first attempt once it has done all its work, so that its files stay behind as
   * those of a speculative twin would. Returns how many tasks were repeated.
   */
  static int runningTasksTwice(SparkSession spark, Runnable work) {
    REPEATED.set(0);
    spark.sparkContext().setLocalProperty(TWICE, "true");
    try {
      work.run();
    } finally {
      spark.sparkContext().setLocalProperty(TWICE, null);
    }
    return REPEATED.get();
  }

  /** Spark makes this by name. */
  public static final class Repeater extends TaskHook {

    @Override
    public void onTaskStart() {
      TaskContext task = TaskContext.get();
      if (task.getLocalProperty(TWICE) != null && task.attemptNumber() == 0) {
        TaskCompletionListener failure =
            finished -> {
              REPEATED.incrementAndGet();
              throw new IllegalStateException("The first attempt is lost");
            };
        task.addTaskCompletionListener(failure);
      }
    }
  }
}
