package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.NdArrayExtensions;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes whose shuffle files vanish after some of their tasks have finished. */
@Tag("slow")
class LostShuffleTest {
  private static final int ROWS = 120_000;
  private static final int WRITING_TASKS = 3;
  private static final AtomicBoolean ARMED = new AtomicBoolean();
  private static SparkSession spark;

  /** Loses all that an executor keeps when the last writing task starts, so after one has ended. */
  public static final class Loser extends TaskHook {

    @Override
    public void onTaskStart() {
      if (TaskContext.getPartitionId() == WRITING_TASKS - 1 && ARMED.getAndSet(false)) {
        BlockManager blocks = SparkEnv.get().blockManager();
        blocks
            .diskBlockManager()
            .getAllBlocks()
            .foreach(
                block ->
                    block.isRDD()
                        ? blocks.removeRdd(block.asRDDId().get().rddId()) > 0
                        : block.name().startsWith("shuffle")
                            && blocks.diskBlockManager().getFile(block).delete());
      }
    }
  }

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2,4]")
            .config("spark.sql.extensions", NdArrayExtensions.class.getName())
            .config("spark.plugins", Loser.class.getName())
            .config("spark.default.parallelism", WRITING_TASKS)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.warehouse.dir", TestSpark.temporaryDirectory().toString())
            .getOrCreate();
    spark.conf().set("spark.sql.adaptive.coalescePartitions.enabled", false);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  /** Under one key, a row's place depends on the order in which the earlier shuffle brought it. */
  @ParameterizedTest
  @CsvSource({"id, false", "one, true"})
  void everyRowIsWrittenOnce(String key, boolean startsAgain) {
    String path = TestSpark.temporaryDirectory().resolve("a").toString();
    String rows =
        "SELECT id, 1 one, repeat('x', 600) text FROM (SELECT id FROM range(0, %d, 1, 2) DISTRIBUTE BY id)";

    ARMED.set(true);
    String logged =
        LogCapture.during(
            () ->
                spark
                    .sql(rows.formatted(ROWS))
                    .write()
                    .format("ndarray")
                    .option("sort_columns", key)
                    .save(path));

    assertThat(logged).contains("FetchFailed");
    assertThat(logged.contains("starts again")).isEqualTo(startsAgain);
    assertThat(
            TestSpark.rows(
                spark, "SELECT count(*), count(DISTINCT id) FROM ndarray.`" + path + "`"))
        .containsExactly(ROWS + " | " + ROWS);
  }
}
