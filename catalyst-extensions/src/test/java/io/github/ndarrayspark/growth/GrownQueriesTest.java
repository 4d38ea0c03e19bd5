package io.github.ndarrayspark.growth;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An array that took its days out of order answers as one import of them does. */
class GrownQueriesTest extends SqlSuite {
  private static final List<String> QUERIES =
      List.of(
          "SELECT lat, min(time), max(time), min_by(t, time), sum(t) FROM @ GROUP BY lat",
          "SELECT month(time), avg(t) FROM @ WHERE time >= '2020-01-30' GROUP BY 1",
          "SELECT time, lat, lag(t) OVER (PARTITION BY lat ORDER BY time) FROM @",
          "SELECT time, lat, sum(t) OVER (PARTITION BY lat ORDER BY time ROWS 1 PRECEDING) FROM @",
          "SELECT time, lat, x.t - y.t FROM @ x JOIN whole y USING (time, lat)",
          "SELECT * FROM NDARRAY_SLICE('@', {time: ['2020-01-29', '2020-02-02')})",
          "SELECT * FROM NDARRAY_AGG('@', 't', 'SUM', 'lat')",
          "SELECT * FROM NDARRAY_ELEMENTWISE('@', 'whole', 'ADD', 't')");

  @Test
  void beforeAndAfterCompaction() {
    run(
        "CREATE ARRAY whole FROM '%s'".formatted(days(28, 29, 30, 31, 32)),
        "CREATE ARRAY grown FROM '%s'".formatted(days(30)),
        "INSERT INTO ARRAY grown FROM '%s'".formatted(days(32)),
        "INSERT INTO ARRAY grown FROM '%s'".formatted(days(28, 29, 30, 31)));

    for (String statement : List.of("SELECT 1", "SELECT NDARRAY_COMPACT('grown')")) {
      run(statement);
      for (String query : QUERIES) {
        rows(query.replace("@", "grown"))
            .isNotEmpty()
            .containsExactlyInAnyOrderElementsOf(
                TestSpark.rows(spark, query.replace("@", "whole")));
      }
    }
  }

  /** Days that follow each other. A day has the same values in every store. */
  private static String days(double... days) {
    return new Stores().write(100 * days[0], days);
  }
}
