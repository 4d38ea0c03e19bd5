package io.github.ndarrayspark.extensions.internal.tvf;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest extends SqlSuite {
  @Test
  void searchFindsTheExactNearestRows() {
    Random random = new Random(7);
    double[][] vectors = new double[200][];
    Arrays.setAll(vectors, i -> random.ints(3, -5, 5).asDoubleStream().toArray());
    String values =
        IntStream.range(0, vectors.length)
            .mapToObj(
                i ->
                    "(%d, array(%sD, %sD, %sD))"
                        .formatted(i, vectors[i][0], vectors[i][1], vectors[i][2]))
            .collect(Collectors.joining(", "));
    run(
        "CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES "
            + values
            + ", (-1, NULL), (-2, array(1, NULL, 0)) t(id, e)");
    List<String> nearest =
        IntStream.range(0, vectors.length)
            .boxed()
            .sorted(
                Comparator.comparing(
                    i ->
                        Math.pow(vectors[i][0] - 1, 2)
                            + Math.pow(vectors[i][1] + 2, 2)
                            + Math.pow(vectors[i][2], 2)))
            .map(String::valueOf)
            .toList();
    rows("SEARCH t USING VECTOR(e, [1, -2, 0], 25)").isEqualTo(nearest.subList(0, 25));
    rows("WITH c AS (SELECT * FROM t) SELECT count(*) FROM (SEARCH c USING VECTOR(e, array(1, 2, 3), 999))")
        .containsExactly("200");
    refuses("SEARCH t USING VECTOR(e, [1, 2], 1)", "3 and 2 elements");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keysFromTheOtherSidePruneTiles(boolean adaptive) {
    spark.conf().set("spark.sql.adaptive.enabled", adaptive);
    run(
        "CREATE ARRAY a DIMS (x INT32 DOMAIN [0, 100), y INT64 DOMAIN [0, 100)) ATTRS (v FLOAT64) TILE_EXTENTS (10, 10)"
            + " AS SELECT id DIV 100 x, id % 100 y, id v FROM range(10000)",
        "CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES (101, array(0)), (5555, array(1)), (9000, array(9)) t(id, e)");
    reads(
        2,
        "2",
        "SELECT count(*) FROM NDARRAY_SLICE('a', {x: [0, 100)}, ['v']) WHERE id IN (SEARCH t USING VECTOR(e, [0], 2))");
    reads(3, "3", "SELECT count(*) FROM a WHERE id IN (SELECT id FROM t)");
    reads(10, "200", "SELECT count(*) FROM (SELECT y AS k FROM a) JOIN range(2) ON k = id");
    reads(10, "200", "SELECT count(v) FROM range(-1, 2) r LEFT JOIN a ON x = r.id");
    run(
        "CREATE ARRAY f DIMS (x FLOAT64 DOMAIN [0, 100)) TILE_EXTENTS (10) AS SELECT id / 2 x FROM range(200)");
    reads(2, "2", "SELECT count(*) FROM f WHERE x IN (SELECT * FROM VALUES -0D, 55.5D)");
    reads(100, "9800", "SELECT count(*) FROM a ANTI JOIN range(2) r ON y = r.id");
    reads(100, "9800", "SELECT count_if(r.id IS NULL) FROM a LEFT JOIN range(2) r ON y = r.id");
  }

  private void reads(long tiles, String answer, String query) {
    Dataset<Row> result = spark.sql(query);
    assertThat(TestSpark.rows(result)).as("%s", query).containsExactly(answer);
    SparkPlan plan = result.queryExecution().executedPlan();
    assertThat(tilesRead(plan)).as("%s", plan).isEqualTo(tiles);
  }

  private static long tilesRead(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return tilesRead(adaptive.executedPlan());
    }
    if (plan instanceof QueryStageExec stage) {
      return tilesRead(stage.plan());
    }
    return plan.metrics().contains("tilesRead")
        ? plan.metrics().apply("tilesRead").value()
        : Scala.list(plan.children()).stream().mapToLong(SearchTest::tilesRead).sum();
  }
}
