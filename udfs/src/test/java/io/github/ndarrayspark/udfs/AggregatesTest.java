package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AggregatesTest {
  /** Matrices of many shapes, with NULL elements and NULL arrays, in several partitions. */
  private static final String MATRICES =
      """
      (SELECT id %% 3 k, IF(id %% 11 = 0, NULL, transform(sequence(0, id %% 4), i ->
         transform(sequence(0, id %% 5), j ->
           CAST(IF((id + i * j) %% 7 = 0, NULL, (id * 31 + i * 7 + j) %% 50 - 20) AS %s)))) m
       FROM range(0, 60, 1, 3))""";

  @ParameterizedTest
  @ValueSource(strings = {"INT", "DOUBLE", "DECIMAL(6, 2)"})
  void cellByCellAggregatesAgreeWithSparksOverExplodedCells(String type) {
    String matrices = MATRICES.formatted(type);
    List<List<String>> expected =
        Sql.rows(
            """
            SELECT k, i, j, sum(x), avg(x), min(x), max(x) FROM %s
            LATERAL VIEW posexplode(m) AS i, r LATERAL VIEW posexplode(r) AS j, x
            GROUP BY k, i, j ORDER BY k, i, j"""
                .formatted(matrices));

    assertThat(
            Sql.rows(
                """
                SELECT k, i, j, x, mean[i][j], least[i][j], most[i][j] FROM (
                  SELECT k, array_elem_sum(m) total, array_elem_avg(m) mean,
                    array_elem_min(m) least, array_elem_max(m) most FROM %s GROUP BY k)
                LATERAL VIEW posexplode(total) AS i, r LATERAL VIEW posexplode(r) AS j, x
                ORDER BY k, i, j"""
                    .formatted(matrices)))
        .hasSize(3 * 4 * 5)
        .isEqualTo(expected);
  }

  @Test
  void cellByCellAggregatesCombineBeforeTheShuffle() {
    String plan =
        Sql.spark()
            .sql("SELECT array_elem_sum(array(id)) FROM range(0, 9, 1, 3) GROUP BY id % 2")
            .queryExecution()
            .executedPlan()
            .toString();

    assertThat(plan).containsSubsequence("array_elem_sum(", "Exchange", "partial_array_elem_sum(");
  }

  @Test
  void manyGroupsSurviveSparksSortBasedFallback() {
    assertThat(
            Sql.value(
                """
                count_if(total = array(3 * k + 3000, 3L) AND sort_array(names) =
                  sort_array(array(string(k), string(k + 1000), string(k + 2000))))
                FROM (SELECT id % 1000 k, array_elem_sum(array(id, 1)) total,
                  nd_array_agg(string(id)) names FROM range(0, 3000, 1, 2) GROUP BY 1)"""))
        .isEqualTo("1000");
  }

  @Test
  void aggregatesRunOverWindows() {
    assertThat(
            Sql.rows(
                """
                SELECT array_elem_sum(array(id, 1)) OVER w, nd_array_agg(id) OVER w FROM range(1, 4)
                WINDOW w AS (PARTITION BY id > 0 ORDER BY id)"""))
        .containsExactly(
            List.of("[1, 1]", "[1]"), List.of("[3, 2]", "[1, 2]"), List.of("[6, 3]", "[1, 2, 3]"));
  }

  @Test
  void groupsWithoutValuesGiveNull() {
    Sql.check(
        "FROM VALUES (array_slice(array(1), 0, 0)), (NULL) AS t(a)",
        """
        array_elem_sum(a) => null
        array_elem_sum(array(1)) FILTER (WHERE false) => null
        nd_array_agg(a) => null
        nd_array_agg(a[0]) FILTER (WHERE a IS NULL) => [null]
        nd_druid_array_agg(a) FILTER (WHERE false) => null
        array_concat_agg(a) => []
        array_concat_agg(a) FILTER (WHERE a IS NULL) => null
        """);
  }

  @Test
  void distinctKeepsOneNullAndCountsEachElementOnce() {
    Sql.check(
        "FROM range(0, 500, 1, 2)",
        """
        sort_array(nd_druid_array_agg(DISTINCT nullif(id % 3, 0))) => [null, 1, 2]
        array_concat_agg(DISTINCT array(string(id % 20 > 0), NULL, string(id % 3)), 60) => [0, 1, 2, false, true, null]
        size(array_concat_agg(array(id), 4000)) => 500
        """);
  }

  @Test
  void druidsSizeLimitIsEnforced() {
    Sql.refuses(
        "nd_druid_array_agg(id) FROM range(0, 200, 1, 2)",
        ErrorClass.LIMIT_EXCEEDED,
        "1024 bytes",
        "second argument");
  }
}
