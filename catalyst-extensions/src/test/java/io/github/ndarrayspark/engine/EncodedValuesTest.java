package io.github.ndarrayspark.engine;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Queries that work on encoded tiles, beside the same rows as Spark makes them. */
class EncodedValuesTest extends SqlSuite {
  private static final String ROWS =
      """
      SELECT int(id) t,
        if(id % 11 = 0, NULL, element_at(array('ok', 'late', '', 'lost'), int(pmod(hash(id), 4)) + 1)) status,
        concat(repeat('long/', 13), pmod(hash(id, 1), 9)) url,
        if(id % 7 = 0 OR id >= 4000, NULL, CAST(pmod(hash(id, 2), 9000) / 100 - 40 AS DECIMAL(7, 2))) narrow,
        CAST(id div 500 AS DECIMAL(18, 3)) steps,
        CAST(hash(id) AS DECIMAL(28, 9)) wide,
        CASE id % 400 WHEN 0 THEN double('NaN') WHEN 1 THEN -0D ELSE pmod(hash(id, 3), 999) / 100D - 5 END price,
        id * 3 serial
      FROM range(6000)
      """;

  @Test
  void answersAreSparksOwn() {
    run(
        "CREATE TEMPORARY VIEW plain AS " + ROWS,
        "CREATE ARRAY a DIMS (t INT32 DOMAIN [0, 6000)) TILE_EXTENTS (2000) AS SELECT * FROM plain");

    for (String query :
        List.of(
            "SELECT sum(narrow), avg(narrow), sum(steps), avg(steps), sum(wide), avg(wide), count(*) FROM @",
            "SELECT t div 2000, sum(narrow), sum(steps), min(status), max(status), min(url), max(url), max(wide) FROM @ WHERE t > 9 GROUP BY 1",
            "SELECT status, url, count(*), min(t) FROM @ WHERE price <= 0 GROUP BY 1, 2",
            "SELECT status, max(url), sum(length(status)) FROM @ WHERE price > 4.5 GROUP BY 1",
            "SELECT t, status FROM @ WHERE status IN ('ok', 'lost') AND price = 0",
            "SELECT sum(t) FROM @ WHERE (status IS NULL OR narrow > 0) AND serial > 700 AND steps <> 3")) {
      rows(query.replace("@", "a"))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(TestSpark.rows(spark, query.replace("@", "plain")));
    }
  }

  @Test
  void tilesListTheNineStatistics() {
    run(
        "CREATE ARRAY a DIMS (t INT32 DOMAIN [0, 4000)) TILE_EXTENTS (2000) AS SELECT int(id) t, CAST(id div 500 AS DECIMAL(18, 3)) steps, id * 3 serial FROM range(4000)");
    rows("SELECT statistics.* FROM NDARRAY_TILES('a', 'steps') WHERE t_min = 2000")
        .containsExactly("0 | 0 | 4 | false | true | false | 4.000 | 7.000 | 16000");
    rows("SELECT statistics.is_strict_sorted, statistics.max FROM NDARRAY_TILES('a', 'serial') WHERE t_min = 0")
        .containsExactly("true | 5997");
    refuses("SELECT * FROM NDARRAY_TILES('a', 't')", "is a dimension");
  }
}
