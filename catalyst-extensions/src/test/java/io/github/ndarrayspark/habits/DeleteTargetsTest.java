package io.github.ndarrayspark.habits;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** DELETE removes the cells that its target shows, and no others. */
class DeleteTargetsTest extends SqlSuite {
  @BeforeEach
  void makeArray() {
    run("CREATE ARRAY a" + GRID + "AS SELECT id x, id y, id v FROM range(10)");
  }

  @Test
  void viewsAndCtesKeepTheirFiltersAndNames() {
    run(
        "CREATE TEMP VIEW low AS SELECT x AS y, v * 2 AS x FROM a WHERE x < 3",
        "DELETE FROM low WHERE x = 2 OR y = 5",
        "WITH high AS (SELECT * FROM a WHERE v > 8) DELETE FROM high",
        "WITH k AS (SELECT 8 n) DELETE FROM a WHERE x IN (SELECT n FROM k)",
        "CREATE TEMP VIEW box AS SELECT v FROM NDARRAY_SLICE('a', {x: [7, 50)})",
        "DELETE FROM box");
    spark.table("a").where("x = 6").createOrReplaceTempView("six");
    run("DELETE FROM six");
    rows("SELECT x FROM a").containsExactlyInAnyOrder("0", "2", "3", "4", "5");
    run("DELETE FROM low");
    rows("SELECT x FROM a").containsExactlyInAnyOrder("3", "4", "5");
  }

  @Test
  void targetsThatAreNotCellsOfThePresentAreRefused() {
    for (String query :
        List.of(
            "SELECT * FROM a LIMIT 1",
            "SELECT DISTINCT x FROM a",
            "SELECT * FROM a TABLESAMPLE (10 PERCENT)",
            "SELECT * FROM range(1) r JOIN a ON r.id = x",
            "SELECT * FROM a WHERE x = 1 UNION ALL SELECT * FROM a WHERE x = 2")) {
      run("CREATE OR REPLACE TEMP VIEW t AS " + query);
      refuses("DELETE FROM t", "Name the array itself");
    }
    run("CREATE OR REPLACE TEMP VIEW t AS SELECT * FROM a VERSION AS OF 0");
    refuses("DELETE FROM t", "as of another time");
    spark.read().option("validTime", 0).table("a").createOrReplaceTempView("t");
    refuses("DELETE FROM t", "as of another time");
    rows("SELECT count(*) FROM a").containsExactly("10");
  }

  @Test
  void charColumnsCompareAsPadded() {
    run(
        "CREATE TABLE ndarray.default.c (k CHAR(3), v INT)",
        "INSERT INTO c VALUES ('a', 1), ('b', 2), ('c', 3), ('d', 4)",
        "DELETE FROM c WHERE k = 'a'",
        "DELETE FROM c t WHERE t.k IN ('b  ', 'z') AND _system_time IS NOT NULL",
        "DELETE FROM c WHERE EXISTS (SELECT * FROM c o WHERE o.k = c.k AND o.v = 3)");
    rows("SELECT * FROM c").containsExactly("d   | 4");
  }
}
