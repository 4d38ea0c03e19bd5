package io.github.ndarrayspark.engine;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.engine.internal.EngineSettings;
import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fills, neighbourhoods, regridding and samples, against the same said slowly in plain SQL. */
class GridFunctionsTest {
  private static final SparkSession SPARK = TestSpark.newSession();

  @BeforeAll
  static void createArrays() {
    SPARK.sql(
        "CREATE TEMP VIEW box AS SELECT int(id div 120) t, int(id div 12 % 10) y, int(id % 12) x FROM range(360)");
    SPARK.sql(
        "CREATE TEMP VIEW plain AS SELECT *, double(nullif(pmod(hash(t, y, x), 23), 4)) v, t * y - x n FROM box WHERE pmod(hash(x, y, t, 7), 4) > 0 AND x <> 5");
    SPARK.sql(
        "CREATE ARRAY a DIMS (t INT32 DOMAIN [0, 3), y INT32 DOMAIN [0, 10), x INT32 DOMAIN [0, 12)) ATTRS (v FLOAT64, n INT32) TILE_EXTENTS (2, 4, 5) AS SELECT * FROM plain");
    SPARK.sql(
        "CREATE ARRAY plane DIMS (site STRING, y FLOAT64 DOMAIN [0, 99), x INT32 DOMAIN [0, 12)) ATTRS (v FLOAT64) TILE_EXTENTS (1, 9, 5) AS SELECT 's' || t site, double(y * y) y, x, 100 * t + 2D * y * y + 3 * x v FROM box");
    SPARK.sql(
        "CREATE TEMP VIEW points AS VALUES ('a', 2.5D, 4.75D), ('b', 81D, 11D), ('out', 82D, 1D), ('none', NULL, 1D) p(name, y, x)");
  }

  @Test
  void everydayCases() {
    Cases.assertTopicPasses("grids");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fillsEqualAnOuterJoinWithTheBox(boolean cutSmall) {
    cut(cutSmall);
    String filled = "NDARRAY_SLICE('a', {x: [2, 9)}, fill => 3)";
    String model =
        "(SELECT t, y, x, if(n IS NULL, 3, v) v, coalesce(n, 3) n FROM box LEFT JOIN plain USING (t, y, x) WHERE x >= 2 AND x < 9)";
    for (String query :
        List.of(
            "SELECT * FROM %s",
            "SELECT x, count(*), count(v), sum(n), min(v), round(var_samp(v), 9), count_if(n = 3) FROM %s WHERE y %% 3 > 0 GROUP BY x",
            "SELECT y div 4, round(corr(v, n), 9), max(n + 1) FROM %s GROUP BY y div 4",
            "SELECT t, sum(n * x), median(v) FROM %s WHERE n > 2 GROUP BY t")) {
      assertSame(query.formatted(filled), query.formatted(model));
    }
    assertSame(
        "SELECT * FROM NDARRAY_AGG('a', 'n', 'AVG', ['t', 'y'], fill => 0)",
        "SELECT x, avg(coalesce(n, 0)) FROM box LEFT JOIN plain USING (t, y, x) GROUP BY x");
  }

  @Test
  void aggregatesOfAFillCostWhatTheStoredCellsDo() {
    cut(false);
    SPARK.sql(
        "CREATE ARRAY vast DIMS (cell INT64 DOMAIN [0, 1000000000000), gene INT32 DOMAIN [0, 2)) ATTRS (n INT32) TILE_EXTENTS (1000, 2) AS VALUES (5, 1, 7)");

    assertThat(
            rows(
                SPARK,
                "SELECT gene, count(n), sum(n), min(n) FROM NDARRAY_SLICE('vast', {}, fill => 1) GROUP BY gene"))
        .containsExactlyInAnyOrder(
            "0 | 1000000000000 | 1000000000000 | 1", "1 | 1000000000000 | 1000000000006 | 1");
  }

  @ParameterizedTest
  @CsvSource({"AVG, false", "SUM, true", "MIN, false", "MAX, true", "COUNT, true"})
  void neighbourhoodsEqualASelfJoin(String reducer, boolean cutSmall) {
    cut(cutSmall);
    assertSame(
        "SELECT * FROM NDARRAY_WINDOW('a', ['v', 'n'], '%s', {y: [1, 3), x: [-2, 2)}, wrap => ['x']) WHERE x <> 3"
            .formatted(reducer),
        ("SELECT c.t, c.y, c.x, %1$s(o.v), %1$s(o.n) FROM plain c LEFT JOIN plain o ON o.t = c.t AND o.y - c.y IN (1, 2)"
                + " AND pmod(o.x - c.x + 2, 12) < 4 WHERE c.x <> 3 GROUP BY ALL")
            .formatted(reducer));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlaneIsInterpolatedExactlyAlongUnevenCoordinates(boolean cutSmall) {
    cut(cutSmall);
    assertSame(
        "SELECT site, y, x, round(v, 9) FROM NDARRAY_REGRID('plane', 'v', {y: [50.5, 0.25, 90], x: [10.5, 4]}, 'linear')",
        "SELECT 's' || id, double(y), double(x), if(y > 81, NULL, double(100 * id + 2 * y + 3 * x)) FROM range(3), VALUES 50.5, 0.25, 90 ys(y), VALUES 10.5, 4 xs(x)");
    assertSame(
        "SELECT name, site, round(v, 9) FROM NDARRAY_SAMPLE('plane', 'v', 'points', 'linear')",
        "SELECT name, 's' || id, if(y <= 81, 100 * id + 2 * y + 3 * x, NULL) FROM points, range(3)");
    assertSame(
        "SELECT name, max(v) FROM NDARRAY_SAMPLE('plane', 'v', 'points', 'nearest') GROUP BY name",
        "VALUES ('a', 217D), ('b', 395D), ('out', NULL), ('none', NULL)");
  }

  @Test
  void filtersAndPointsPruneTiles() {
    cut(false);
    SPARK.sql("CREATE TEMP VIEW station AS SELECT 1.5 y, 1.5 x");
    Map.of(
            "NDARRAY_SAMPLE('a', 'v', 'station', 'linear')", 2L,
            "NDARRAY_WINDOW('a', 'v', 'AVG', {x: [-1, 2)}) WHERE t = 0 AND y = 0 AND x = 10", 2L,
            "NDARRAY_REGRID('a', 'v', map('x', array(0.5, 10.5)), 'linear') WHERE y = 0 AND x < 1",
                2L)
        .forEach(
            (from, tiles) -> {
              Dataset<Row> query = SPARK.sql("SELECT * FROM " + from);
              assertThat(Plans.of(query)).doesNotContain("BatchScan");
              assertThat(Plans.metric(query, "tilesRead")).as(from).isEqualTo(tiles);
            });
  }

  @Test
  void callsComposeAndRunWithTheEngineOffOrTheArrayCached() {
    cut(false);
    String smooth = "NDARRAY_WINDOW('a', 'v', 'MAX', {x: [0, 1)})";
    String query =
        "SELECT count(*), sum(p.v - q.v) FROM %1$s p JOIN %1$s q USING (t, y, x)".formatted(smooth);
    List<String> expected = rows(SPARK, "SELECT count(*), 0D FROM plain");
    assertThat(Plans.of(SPARK.sql(query))).contains("Align(Neighbours(");
    SPARK.sql("CREATE ARRAY smooth AS SELECT * FROM " + smooth);
    assertSame("SELECT * FROM smooth", "SELECT t, y, x, v FROM plain");

    SPARK.sql("CACHE TABLE a");
    SPARK.conf().set(EngineSettings.ENABLED, false);
    try {
      assertThat(rows(SPARK, query)).isEqualTo(expected);
    } finally {
      SPARK.conf().unset(EngineSettings.ENABLED);
      SPARK.sql("UNCACHE TABLE a");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          NDARRAY_WINDOW('a', 'v', 'AVG', {z: [0, 1)})                | no dimension `z`
          NDARRAY_WINDOW('a', 'v', 'AVG', {x: [1, 1)})                | half-open ranges
          NDARRAY_WINDOW('a', 'v', 'AVG', {x: [0, 1)}, wrap => ['y']) | `y` is not one
          NDARRAY_WINDOW('plane', 'v', 'AVG', {site: [0, 1)})         | `site` is a STRING dimension
          NDARRAY_REGRID('a', 'v', {x: [1, 1]}, 'linear')             | must be distinct
          NDARRAY_REGRID('a', 'v', {x: [1, 3, 2]}, 'conservative')    | ascending or descending
          NDARRAY_REGRID('a', 'x', {x: [1]}, 'linear')                | an attribute
          NDARRAY_REGRID('a', 'v', {x: [1]}, 'cubic')                 | LINEAR
          NDARRAY_SAMPLE('a', 'v', 'plain', 'linear')                 | have a column `v`
          NDARRAY_SLICE('a', {}, fill => 0.5)                         | `n`, of type INT
          """)
  void aCallWithoutAMeaningIsRefusedWhenItIsAnalysed(String call, String cause) {
    assertThatThrownBy(() -> SPARK.sql("SELECT * FROM " + call))
        .hasMessageContainingAll("NDARRAY_INVALID_ARGUMENT", cause);
  }

  private static void cut(boolean small) {
    SPARK.conf().set(EngineSettings.TASK_VALUES, small ? "8" : "1m");
    SPARK.conf().set(EngineSettings.MEMORY, small ? "4k" : "256m");
  }

  private static void assertSame(String query, String model) {
    assertThat(rows(SPARK, query))
        .as(query)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(rows(SPARK, model));
  }
}
