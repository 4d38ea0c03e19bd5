package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.TestSpark;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PruneLevelsTest {
  private static SparkSession spark;

  @BeforeAll
  static void writeBooks() {
    spark = TestSpark.newSession();
    spark
        .sql(
            """
            SELECT id, CASE id % 7 WHEN 0 THEN NULL ELSE
                transform(sequence(0, 3 + id % 4), level -> nullif(id - level, 5) / 4) END AS bid,
              array(array(id, 1), array(2, 3)) AS grid
            FROM range(60)""")
        .createOrReplaceTempView("plain");
    String path = TestSpark.temporaryDirectory().resolve("books").toString();
    spark.table("plain").write().format("ndarray").option("sort_columns", "id").save(path);
    spark.read().format("ndarray").load(path).createOrReplaceTempView("stored");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spark     | {bid=3, grid=1} | SELECT bid[0], rowSum(bid[0:3] * 2), grid[0, 1] FROM $t
          spark     | {bid=4}         | SELECT rowAt(bid, 3), slice(bid, 1, 2) FROM $t WHERE bid[1] > 3
          spark     | {bid=2}         | SELECT id, lag(bid[1]) OVER (ORDER BY id), element_at(bid, 1) FROM $t
          spark     | {grid=1}        | SELECT bid[0], bid[-2:3], grid[0] FROM $t
          spark     | {grid=1}        | SELECT a.bid FROM $t a JOIN $t b ON a.bid[0] = b.grid[0][0]
          questdb   | {bid=2, grid=1} | SELECT bid[2], bid[1:3], grid[1] FROM $t
          dolphindb | {bid=6}         | SELECT bid[2:6] FROM $t
          spark     |                 | SELECT bid[0], size(bid) FROM $t
          spark     |                 | SELECT bid[0], bid[id % 3] FROM $t
          spark     |                 | SELECT bid[0], bid[1:] FROM $t
          spark     |                 | SELECT bid FROM $t WHERE bid[0] > 3
          spark     |                 | SELECT bid[0] FROM (SELECT DISTINCT bid FROM $t)
          spark     |                 | SELECT bid FROM $t WHERE bid[0] > 3 UNION ALL SELECT bid FROM $t WHERE bid[0] < 2
          questdb   |                 | SELECT bid[1], bid[-1] FROM $t
          """)
  void readsOnlyTheLevelsThatMatter(String dialect, String levels, String query) {
    spark.conf().set("spark.ndarray.dialect", dialect);
    Dataset<Row> stored = spark.sql(query.replace("$t", "stored"));

    assertThat(rows(stored))
        .containsExactlyInAnyOrderElementsOf(rows(spark, query.replace("$t", "plain")));
    String plan = stored.queryExecution().executedPlan().toString();
    if (levels == null) {
      assertThat(plan).doesNotContain("Levels");
    } else {
      assertThat(plan).contains("Levels: " + levels);
    }
  }
}
