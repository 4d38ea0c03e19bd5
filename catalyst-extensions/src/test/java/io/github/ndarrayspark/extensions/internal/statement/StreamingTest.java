package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kryo")
class StreamingTest extends SqlSuite {
  private final Path checkpoint = TestSpark.temporaryDirectory();
  private final String copy = newPath();

  @BeforeEach
  void makeSource() {
    spark.conf().set("spark.sql.shuffle.partitions", 1);
    run(
        "CREATE ARRAY a" + GRID + "AS VALUES (1, 1, 0), (2, 2, 2)",
        "INSERT INTO ARRAY a VALUES (1, 1, 1)");
  }

  private DataStreamWriter<Row> sink(Dataset<Row> stream) {
    return stream
        .writeStream()
        .format("ndarray")
        .option("checkpointLocation", checkpoint.toString())
        .trigger(Trigger.AvailableNow());
  }

  /** Runs the stream until it has caught up, into a table that keeps every row. */
  private void follow(DataStreamReader reader) throws Exception {
    sink(reader.table("a")).start(copy).awaitTermination();
  }

  private List<String> copied(String columns) {
    return TestSpark.rows(spark, "SELECT " + columns + " FROM ndarray.`" + copy + "` ORDER BY 1");
  }

  @Test
  void everyWrittenCellArrivesOnceThroughCompactionDeletesAndACrash() throws Exception {
    follow(spark.readStream());
    assertThat(copied("v")).containsExactly("1.0", "2.0");

    run(
        "INSERT INTO ARRAY a VALUES (1, 1, 3), (4, 4, 4)",
        "INSERT INTO ARRAY a VALUES (1, 1, 5)",
        "DELETE FROM ARRAY a WHERE x IN (2, 4)",
        "SELECT NDARRAY_COMPACT('a'), NDARRAY_VACUUM('a', false, 0)");
    follow(spark.readStream());
    // As if the driver had died after the array's commit and before the checkpoint's.
    Files.delete(checkpoint.resolve("commits/1"));
    Files.deleteIfExists(checkpoint.resolve("commits/.1.crc"));
    run("INSERT OVERWRITE ARRAY a VALUES (6, 6, 6)");
    follow(spark.readStream());

    assertThat(copied("v")).containsExactly("1.0", "2.0", "3.0", "4.0", "5.0", "6.0");

    run("DELETE FROM ARRAY a");
    assertThatThrownBy(() -> follow(spark.readStream().option("fail_on_delete", true)))
        .hasMessageContaining("removed cells");
    run("CREATE OR REPLACE ARRAY a" + GRID);
    assertThatThrownBy(() -> follow(spark.readStream())).hasMessageContaining("was replaced");
  }

  @Test
  void aStreamRestartsAfterAPurge() throws Exception {
    follow(spark.readStream());
    run(
        "ALTER ARRAY a SET (audit_retain_ms = 0)",
        "INSERT INTO ARRAY a VALUES (1, 1, 3)",
        "SELECT NDARRAY_COMPACT('a')");
    refuses("SELECT * FROM a VERSION AS OF 1", "HISTORY_PURGED");
    follow(spark.readStream());
    assertThat(copied("v")).containsExactly("1.0", "2.0", "3.0");
  }

  @Test
  void aStreamCanMirrorAnArrayCommitByCommit() throws Exception {
    run("INSERT INTO ARRAY a (x, y, v, _valid_to) VALUES (2, 2, 7, timestamp_millis(9))");
    Dataset<Row> stream =
        spark
            .readStream()
            .format("ndarray")
            .options(
                Map.of(
                    "starting_version", "0", "max_commits_per_trigger", "1", "with_times", "true"))
            .load(spark.sql("SHOW ARRAYS").first().getString(3));
    sink(stream.drop("_system_time"))
        .option("dimensions", "x, y")
        .option("tile_extents", "8, 8")
        .start(copy)
        .awaitTermination();
    assertThat(copied("v, unix_millis(_valid_to)")).containsExactly("1.0 | NULL", "7.0 | 9");
    rows("SELECT cells_added FROM NDARRAY_HISTORY('" + copy + "')")
        .containsExactly("0", "2", "1", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ndarray.default.totals", "totals"})
  void toTableMakesTheArrayAndCompleteModeOverwritesIt(String table) throws Exception {
    for (int x = 3; x <= 5; x += 2) {
      Dataset<Row> stream =
          spark.readStream().option("starting_version", "latest").table("ndarray.default.a");
      sink(stream.groupBy("y").count())
          .outputMode("complete")
          .option("sort_columns", "y")
          .toTable(table)
          .awaitTermination();
      run("INSERT INTO ARRAY a VALUES (%d, 9, 0), (%d, 9, 0)".formatted(x, x + 1));
    }
    rows("SELECT * FROM NDARRAY_SLICE('totals', {y: [0, 10)})").containsExactly("9 | 2");
    sink(spark.readStream().table(table))
        .option("checkpointLocation", newPath())
        .start(copy)
        .awaitTermination();
    assertThat(copied("*")).containsExactly("9 | 2");
    run("DROP TABLE " + table);
  }

  @Test
  void unknownOptionsAreRefusedAtOnce() {
    assertThatThrownBy(() -> spark.readStream().option("startingVersion", 1).table("a"))
        .hasMessageContaining("starting_version");
    assertThatThrownBy(() -> sink(spark.readStream().table("a")).option("extents", 1).start(copy))
        .hasMessageContaining("tile_extents");
  }
}
