package io.github.ndarrayspark.engine;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("smoke")
class StorageTest {
  private final SparkSession spark = TestSpark.newSession();

  @TempDir Path folder;

  @Test
  void everyTypeComesBackAsItWasWritten() {
    String values =
        """
        SELECT * FROM VALUES
          (0, true, -128Y, 32767S, float('-0.0'), double('NaN'), 1.50, 12345678901234567890.123, DATE'0001-01-01',
           TIMESTAMP'1500-01-01 00:00:00.000001', TIMESTAMP_NTZ'2024-02-29 01:02:03', INTERVAL '14' MONTH, INTERVAL '3' HOUR,
           '', X'00FF', array(1D, NULL, -0D), array(array('a', NULL), array(), NULL), array(1.5, NULL)),
          (1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
          (2, false, 1Y, 1S, 1F, 1D, -0.01, -0.001, DATE'9999-12-31', TIMESTAMP'2024-01-01', TIMESTAMP_NTZ'1900-01-01',
           INTERVAL '-1' MONTH, INTERVAL '0' HOUR, 'ü', X'', array(), array(), array(NULL))""";
    spark.sql(
        "CREATE TABLE ndarray.default.typed USING ndarray LOCATION '%s' TBLPROPERTIES (sort_columns = 'col8, col14') AS SELECT /*+ REPARTITION(2) */ * FROM (%s)"
            .formatted(folder, values));

    Dataset<Row> stored = spark.read().format("ndarray").load(folder.toString());

    assertThat(stored.schema().catalogString())
        .isEqualTo(spark.sql(values).schema().catalogString());
    assertThat(stored.orderBy("col1").selectExpr("CAST(struct(*) AS STRING)").collectAsList())
        .isEqualTo(spark.sql(values).selectExpr("CAST(struct(*) AS STRING)").collectAsList());
    assertThat(
            spark
                .read()
                .option("datetimeRebaseMode", "CORRECTED")
                .parquet(folder.resolve("data").toString())
                .collectAsList())
        .hasSize(1);
  }

  @Test
  void columnarInputIsCopiedWhole() {
    String source = folder.resolve("source").toString();
    String copy = folder.resolve("copy").toString();
    spark
        .sql(
            "SELECT id, int(id % 3) i, float(nullif(id, 5000)) f, id / 7 d, string(id) s, array(id, NULL) a, CAST(id AS DECIMAL(9, 2)) m FROM range(9000)")
        .write()
        .parquet(source);

    spark.read().parquet(source).write().format("ndarray").option("sort_columns", "i").save(copy);

    assertThat(rows(spark.read().format("ndarray").load(copy).orderBy("id")))
        .isEqualTo(rows(spark.read().parquet(source).orderBy("id")));
  }

  @Test
  void anyParquetReaderCanQueryTheTiles() {
    createGrid();

    assertThat(
            rows(
                spark,
                "SELECT tile.cells, tile.is_full, min.x, max.x, max.v, sum.v, length(data.v) > 0 FROM parquet.`%s/data` WHERE min.y = 0 AND min.x = 10"
                    .formatted(folder)))
        .containsExactly("100 | true | 10 | 19 | 1909.0 | 145450.0 | true");
  }

  @Test
  void boxReadsOnlyItsTilesAndShowsInThePlan() {
    createGrid();
    Dataset<Row> box = spark.sql("SELECT * FROM grid WHERE x >= 20 AND x < 40 AND y IN (3, 5)");

    assertThat(Plans.of(box))
        .contains("Box: {x: [20, 40), y: [3, 6)}")
        .doesNotContain("Filter (", "Exchange");
    assertThat(box.collectAsList()).hasSize(40);
    Dataset<Row> once = spark.sql("SELECT * FROM grid WHERE x >= 20 AND x < 40 AND y < 10");
    once.collectAsList();
    assertThat(Plans.metric(once, "tilesRead")).isEqualTo(2);
    assertThat(Plans.metric(once, "tilesSkipped")).isEqualTo(98);
    assertThat(Plans.metric(once, "tileBytesSkipped"))
        .isGreaterThan(Plans.metric(once, "tileBytesRead"));
    assertThat(
            once.queryExecution()
                .optimizedPlan()
                .collectLeaves()
                .head()
                .stats()
                .sizeInBytes()
                .intValue())
        .as("200 rows of 32 bytes")
        .isBetween(6000, 7000);
  }

  @Test
  void pruningByValueDoesNotBringBackAnOlderCell() {
    createGrid();
    spark.sql("INSERT INTO grid VALUES (99, 99, -1)");
    Dataset<Row> large = spark.sql("SELECT v FROM grid WHERE v > 9997");

    assertThat(rows(large)).containsExactly("9998.0");
    assertThat(Plans.metric(large, "tilesRead")).isOne();
  }

  @Test
  void limitStopsTheScan() {
    createGrid();
    Dataset<Row> few = spark.sql("SELECT * FROM grid LIMIT 150");

    assertThat(Plans.of(few)).contains("Limit: 150");
    assertThat(Plans.metric(few, "tilesRead")).isEqualTo(2);
  }

  @Test
  @Tag("kryo")
  void refusedWriteNamesTheCellAndLeavesNoFile() throws IOException {
    createGrid();
    List<Path> before = files();

    assertThatThrownBy(
            () -> spark.sql("INSERT INTO grid SELECT 7, id % 99, 0 FROM range(0, 100, 1, 2)"))
        .hasMessageContainingAll("(x = 7, y = 0) twice", "duplicates = 'allow'");
    assertThatThrownBy(() -> spark.sql("INSERT INTO grid SELECT id, 0, 0 FROM range(101)"))
        .hasMessageContainingAll("x = 100", "[0, 100)");
    assertThatThrownBy(() -> spark.sql("INSERT INTO grid VALUES (1, NULL, 0)"))
        .hasMessageContaining("y = NULL");

    assertThat(files()).isEqualTo(before);
  }

  @Test
  void bothZerosAreOneCoordinateAndNaNIsNone() {
    spark.sql("CREATE ARRAY line DIMS (x FLOAT64 DOMAIN [-1, 1)) ATTRS (v INT32) TILE_EXTENTS (1)");
    spark.sql("INSERT INTO line VALUES (0D, 1)");
    spark.sql("INSERT INTO line VALUES (double('-0.0'), 2)");

    assertThat(rows(spark, "SELECT * FROM line")).containsExactly("0.0 | 2");
    assertThatThrownBy(() -> spark.sql("INSERT INTO line VALUES (double('NaN'), 1)"))
        .hasMessageContaining("x = NaN");
  }

  @Test
  @Tag("kryo")
  void writeLargerThanOneBucketKeepsRepeatedRowsInOrder() {
    spark
        .sql(
            "SELECT string(id % 2) AS k, id, array_repeat(id, 500) AS pad FROM range(0, 16000, 1, 3)")
        .write()
        .format("ndarray")
        .option("sort_columns", "k")
        .save(folder.toString());

    List<Row> stored =
        spark
            .read()
            .format("ndarray")
            .load(folder.toString())
            .selectExpr("id", "pad[499]")
            .collectAsList();

    assertThat(stored).allMatch(row -> row.getLong(0) == row.getLong(1));
    assertThat(stored.stream().map(row -> row.getLong(0)).toList())
        .isEqualTo(
            LongStream.range(0, 16000).boxed().sorted(Comparator.comparing(id -> id % 2)).toList());
  }

  @Test
  void viewsAndCachesFollowLaterWrites() {
    createGrid();
    spark.read().format("ndarray").load(folder.toString()).createOrReplaceTempView("by_path");
    spark.sql("CACHE TABLE grid");

    spark.sql("INSERT OVERWRITE grid VALUES (1, 2, 3)");

    assertThat(rows(spark, "SELECT * FROM grid UNION ALL SELECT * FROM by_path"))
        .containsExactly("1 | 2 | 3.0", "1 | 2 | 3.0");
    spark.sql("UNCACHE TABLE grid");
  }

  private void createGrid() {
    spark.sql(
        ("CREATE ARRAY grid DIMS (x INT64 DOMAIN [0, 100), y INT64 DOMAIN [0, 100)) ATTRS (v FLOAT64) TILE_EXTENTS (10, 10)"
                + " LOCATION '%s' AS SELECT id div 100 AS x, id %% 100 AS y, double(id) AS v FROM range(10000)")
            .formatted(folder));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.sorted().toList();
    }
  }
}
