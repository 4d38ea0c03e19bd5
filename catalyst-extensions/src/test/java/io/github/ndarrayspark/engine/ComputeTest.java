package io.github.ndarrayspark.engine;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ComputeTest {
  private static final String SHAPE =
      "DIMS (t INT32 DOMAIN [0, 8), y INT32 DOMAIN [0, 16), x INT32 DOMAIN [0, 16))";
  private static final SparkSession SPARK = TestSpark.newSession();

  @BeforeAll
  static void createCubes() {
    SPARK.sql(
        "CREATE TEMP VIEW plain AS SELECT int(id div 256) t, int(id div 16 % 16) y, int(id % 16) x, float(nullif(id % 37, 5)) v, id n FROM range(2048)");
    SPARK.sql(
        "CREATE ARRAY a "
            + SHAPE
            + " ATTRS (v FLOAT32, n INT64) TILE_EXTENTS (4, 8, 8) AS SELECT * FROM plain");
    SPARK.sql(
        "CREATE ARRAY b "
            + SHAPE
            + " ATTRS (v FLOAT32, n INT64) TILE_EXTENTS (3, 5, 16) AS SELECT t, y, x, float(x) v, bigint(y) n FROM plain WHERE t > 0");
  }

  @Test
  void groupingByDimensionsNeedsNoShuffleAndNoRows() {
    Dataset<Row> means = SPARK.sql("SELECT y, x, avg(v) FROM a WHERE y < 8 GROUP BY y, x");
    Dataset<Row> function =
        SPARK.sql("SELECT * FROM NDARRAY_AGG('a', 'v', 'AVG', 't') WHERE y < 8");
    List<String> expected = rows(SPARK, "SELECT y, x, avg(v) FROM plain WHERE y < 8 GROUP BY y, x");

    for (Dataset<Row> query : List.of(means, function)) {
      assertThat(rows(query)).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(Plans.metric(query, "tilesRead")).isEqualTo(4);
      assertThat(Plans.of(query))
          .contains("Reduce(Scan")
          .doesNotContain("Exchange", "HashAggregate");
    }
  }

  @Test
  void theFirstOfEachSeriesIsFoundOnTilesAndRollupsSayWhyNot() {
    String sql =
        "SELECT * FROM (SELECT *, rank() OVER (PARTITION BY y, x ORDER BY v DESC) r FROM %s) WHERE r <= 2";
    assertThat(rows(SPARK, sql.formatted("a")))
        .containsExactlyInAnyOrderElementsOf(rows(SPARK, sql.formatted("plain")));
    assertThat(Plans.of(SPARK.sql(sql.formatted("a"))))
        .contains("Sweep(")
        .doesNotContain("Exchange");
    assertThat(Plans.of(SPARK.sql("SELECT avg(v) FROM a GROUP BY ROLLUP(y, x)")))
        .contains("RowsAbove: Aggregate, as Expand");
  }

  @Test
  void countsSkipNullsThatAreWorkedOutFromADimension() {
    String sql = "SELECT y, x, count_if(t > 5), count(nullif(t, 2)), sum(n) FROM %s GROUP BY y, x";
    assertThat(rows(SPARK, sql.formatted("a")))
        .containsExactlyInAnyOrderElementsOf(rows(SPARK, sql.formatted("plain")));
  }

  @Test
  void wholeTilesAnswerFromStatistics() {
    String sql = "SELECT count(*), count(v), sum(v), min(v), max(n), avg(n), max(x) FROM ";
    Dataset<Row> totals = SPARK.sql(sql + "a");

    assertThat(rows(totals)).isEqualTo(rows(SPARK, sql + "plain"));
    assertThat(Plans.metric(totals, "tilesRead")).isZero();
  }

  @Test
  void largeReductionsSplitIntoTasksWithTheSameAnswers() {
    SPARK.sql(
        "CREATE TEMP VIEW many AS SELECT int(id div 3000) t, int(id % 3000) x, id % 11 v FROM range(4500000)");
    SPARK.sql(
        "CREATE ARRAY wide DIMS (t INT32 DOMAIN [0, 1500), x INT32 DOMAIN [0, 3000)) ATTRS (v INT64) TILE_EXTENTS (2000, 100) AS SELECT * FROM many");

    SPARK.conf().set("spark.ndarray.engine.minTaskValues", "64k");
    for (String axis : List.of("t", "x")) {
      String sql = "SELECT " + axis + ", avg(v), max(v) FROM %s GROUP BY " + axis;
      Dataset<Row> query = SPARK.sql(sql.formatted("wide"));
      assertThat(rows(query).stream().sorted())
          .isEqualTo(rows(SPARK, sql.formatted("many")).stream().sorted().toList());
      assertThat(Plans.of(query)).contains(axis.equals("x") ? "(Reduce(" : "Gather(PartialReduce(");
    }
  }

  @Test
  void overflowIsSparks() {
    SparkSession spark = TestSpark.newSession();
    spark.sql(
        "CREATE ARRAY big DIMS (x INT32 DOMAIN [0, 2)) ATTRS (n INT64) TILE_EXTENTS (2) AS SELECT int(id) x, 9223372036854775807 n FROM range(2)");

    assertThatThrownBy(() -> rows(spark, "SELECT sum(n) FROM big"))
        .hasMessageContaining("ARITHMETIC_OVERFLOW");
    assertThatThrownBy(
            () -> rows(spark, "SELECT * FROM NDARRAY_ELEMENTWISE('big', 'big', 'ADD', 'n')"))
        .hasMessageContaining("18446744073709551614 does not fit");
    assertThat(rows(spark, "SELECT try_sum(n), avg(n) FROM big"))
        .containsExactly("NULL | 9.223372036854776E18");
    spark.conf().set("spark.sql.ansi.enabled", "false");
    assertThat(rows(spark, "SELECT sum(n) FROM big")).containsExactly("-2");
  }

  @Test
  void elementwiseEqualsAJoinWithoutAShuffle() {
    Map<String, String> operations =
        Map.of(
            "'ADD', 'v'", "a.v + b.v",
            "'DIVIDE', 'v'", "try_divide(a.v, b.v)",
            "'MULTIPLY', 'n', 2", "a.n * coalesce(b.n, 2)",
            "'SUBTRACT', 'n', 0.5", "a.n - coalesce(b.n, 0.5)");

    operations.forEach(
        (arguments, expression) -> {
          Dataset<Row> query =
              SPARK.sql(
                  "SELECT * FROM NDARRAY_ELEMENTWISE('a', 'b', " + arguments + ") WHERE t < 2");
          assertThat(rows(query))
              .as(arguments)
              .containsExactlyInAnyOrderElementsOf(
                  rows(
                      SPARK,
                      "SELECT t, y, x, "
                          + expression
                          + " FROM plain a LEFT JOIN b USING (t, y, x) WHERE t < 2"));
          assertThat(Plans.of(query)).doesNotContain("Exchange", "Join");
        });
  }

  @Test
  void elementwiseRefusesOtherDomains() {
    SPARK.sql(
        "CREATE ARRAY other "
            + SHAPE.replace("[0, 8)", "[0, 9)")
            + " ATTRS (v FLOAT32) TILE_EXTENTS (4, 8, 8)");

    assertThatThrownBy(
            () -> rows(SPARK, "SELECT * FROM NDARRAY_ELEMENTWISE('a', 'other', 'ADD', 'v')"))
        .hasMessageContainingAll("t INT32 [0, 8)", "t INT32 [0, 9)");
  }

  @Test
  void explainSaysWhatRunsOnRowsAndWhy() {
    assertThat(Plans.of(SPARK.sql("SELECT y, count(DISTINCT v) FROM a GROUP BY y")))
        .contains("BatchScan", "RowsAbove: Aggregate, as count is DISTINCT");
    assertThat(
            Plans.of(
                SPARK.sql("SELECT collect_list(m) FROM (SELECT y, max(v) m FROM a GROUP BY y)")))
        .contains("OnTiles", "RowsAbove: Aggregate, as collect_list is not computed on tiles");
  }

  @Test
  void aStoredResultKeepsItsDimensionsLabelsAndUnits() {
    SparkSession spark = TestSpark.newSession();
    spark.sql(
        "CREATE ARRAY sst FROM '%s'"
            .formatted(TestSpark.projectRoot().resolve("examples/data/sst.nc")));
    String units = spark.table("sst").schema().apply("sst").metadata().getString("units");
    Map.of(
            "SELECT time, lat, lon, sst - avg(sst) OVER (PARTITION BY lat, lon) v FROM sst", 3,
            "SELECT lon, month(time) m, max(sst) v FROM sst WHERE lat > 0 GROUP BY ALL", 2,
            "SELECT year(time) y, month(time) m, lat, min(sst) v FROM sst GROUP BY ALL ORDER BY v",
                3)
        .forEach(
            (query, rank) -> {
              spark.sql("CREATE OR REPLACE ARRAY result AS " + query);
              ArraySchema stored = ArrayNames.of(spark).open("result").snapshot().schema();
              assertThat(stored.dimensions())
                  .as(query)
                  .hasSize(rank)
                  .allMatch(Dimension.Labelled.class::isInstance);
              assertThat(spark.table("result").schema().apply("v").metadata().getString("units"))
                  .isEqualTo(units);
              assertThat(rows(spark, "SELECT * FROM result").stream().sorted().toList())
                  .isEqualTo(rows(spark, query).stream().sorted().toList());
            });
    assertThatThrownBy(() -> spark.sql("CREATE ARRAY none AS SELECT 1 x"))
        .hasMessageContainingAll("NDARRAY_INVALID_SCHEMA", "declare DIMS");
  }

  @Test
  void theLeastBigintIsAKeyLikeAnyOther() {
    SPARK.sql(
        "CREATE ARRAY edges DIMS (k INT64) ATTRS (v INT32) TILE_EXTENTS (10) AS VALUES (-9223372036854775808, 1), (0, 2), (9223372036854775807, 3)");

    assertThat(
            rows(
                SPARK,
                "SELECT k, sum(p.v + q.v), max(lag) FROM (SELECT *, lag(v) OVER (ORDER BY k) lag FROM edges) p JOIN edges q USING (k) GROUP BY k"))
        .containsExactlyInAnyOrder(
            "-9223372036854775808 | 2 | NULL", "0 | 4 | 1", "9223372036854775807 | 6 | 2");
  }

  @Test
  void idIsTheRowMajorPositionAndPrunes() {
    Dataset<Row> cells = SPARK.sql("SELECT id, n FROM a WHERE id IN (0, 2047, 5000)");

    assertThat(rows(cells)).containsExactlyInAnyOrder("0 | 0", "2047 | 2047");
    assertThat(Plans.metric(cells, "tilesRead")).isLessThanOrEqualTo(3);
  }
}
