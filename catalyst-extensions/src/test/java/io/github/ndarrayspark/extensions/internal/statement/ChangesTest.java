package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.Cases;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ChangesTest extends SqlSuite {
  private static final String LINE =
      " DIMS (x INT32 DOMAIN [0, 100)) ATTRS (v INT64) TILE_EXTENTS (4) ";

  @Test
  void everydayCases() {
    Cases.assertTopicPasses(
        "change", id -> id.matches("update.*|merge|replace-where|rename-and-drop"));
  }

  @Test
  void mergeRunsAllItsClausesInOneCommit() {
    run(
        "CREATE ARRAY ch_array" + LINE + "AS SELECT id, id * 10 FROM range(5)",
        "CREATE TABLE ch_table USING ndarray AS SELECT int(id) x, id * 10 v FROM range(5)");
    for (String name : List.of("ch_array", "ch_table")) {
      run(
          """
          WITH s AS (SELECT * FROM VALUES (0, 1), (1, NULL), (7, 7), (8, -1), (9, NULL) r(x, v))
          MERGE INTO %s t USING s ON t.x = s.x
          WHEN MATCHED AND s.v IS NULL THEN DELETE
          WHEN MATCHED THEN UPDATE SET v = t.v + s.v
          WHEN NOT MATCHED AND s.v > 0 THEN INSERT *
          WHEN NOT MATCHED AND s.v < 0 THEN INSERT (x) VALUES (s.x)
          WHEN NOT MATCHED BY SOURCE AND t.x = 2 THEN DELETE
          WHEN NOT MATCHED BY SOURCE AND t.x = 3 THEN UPDATE SET v = -t.v"""
              .formatted(name));
      rows("SELECT concat_ws('=', x, v) FROM " + name + " ORDER BY x")
          .containsExactly("0=1", "3=-30", "4=40", "7=7", "8");
      rows("SELECT operation FROM NDARRAY_HISTORY('" + name + "') WHERE version > 0")
          .containsExactly("MERGE");
      refuses(
          "MERGE INTO "
              + name
              + " t USING (VALUES (0, 1), (0, 2)) s(x, v) ON t.x = s.x WHEN MATCHED THEN UPDATE SET v = s.v",
          "more than one source row");
      refuses(
          "MERGE INTO "
              + name
              + " t USING (VALUES (0, 1), (0, 2)) s(x, v) ON t.x = s.x WHEN MATCHED AND s.v = 1 THEN DELETE WHEN MATCHED THEN UPDATE SET *",
          "more than one source row");
      run(
          "MERGE INTO "
              + name
              + " t USING (SELECT x + 1 x, v FROM "
              + name
              + " WHERE x < 5) s ON t.x = s.x WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
          "UPDATE "
              + name
              + " SET v = (SELECT max(v) FROM "
              + name
              + ") + 1 WHERE x IN (SELECT id + 8 FROM range(2))",
          "INSERT INTO " + name + " REPLACE WHERE x % 7 = 0 SELECT 14, 14");
      rows("SELECT concat_ws('=', x, v) FROM " + name + " ORDER BY x")
          .containsExactly("1=1", "3=-30", "4=-30", "5=40", "8=41", "14=14");
    }
  }

  @Test
  void cellsMoveOnlyToFreeCoordinates() {
    run(
        "CREATE ARRAY ch_move" + LINE + "AS SELECT id, id v FROM range(3)",
        "UPDATE ch_move SET x = x + 1");
    refuses("UPDATE ch_move SET x = 3 WHERE x = 1", "Cannot move", "[3]");
    refuses("UPDATE ch_move SET x = 100 WHERE x = 1", "outside the domain");
    refuses("UPDATE ch_move SET v = 1, v = 2", "assigned twice");
    rows("SELECT concat_ws('=', x, v) FROM ch_move ORDER BY x")
        .containsExactly("1=0", "2=1", "3=2");
  }

  @Test
  void updateKeepsValidIntervalsAndWorksThroughViews() {
    run(
        "CREATE ARRAY ch_valid" + LINE + "AS SELECT id, id v FROM range(2)",
        "INSERT INTO ARRAY ch_valid (x, v, _valid_from) VALUES (1, 5, TIMESTAMP '2024-01-01')",
        "CREATE TEMP VIEW ch_view AS SELECT v AS w FROM ch_valid WHERE x > 0",
        "UPDATE ch_view SET w = w * 2");
    rows("SELECT v FROM NDARRAY_SLICE('ch_valid', {}) AS OF VALID TIME '2025-01-01' ORDER BY x")
        .containsExactly("0", "10");
    rows("SELECT v FROM NDARRAY_SLICE('ch_valid', {}) AS OF VALID TIME '2023-01-01' ORDER BY x")
        .containsExactly("0", "1");
  }

  @Test
  void aDroppedNameReturnsWithoutItsValues() {
    run(
        "CREATE TABLE ch_drop USING ndarray OPTIONS (sort_columns 'k') AS SELECT id a, id + 10 k, id + 20 b FROM range(3)");
    Dataset<Row> stale = spark.table("ch_drop");
    run(
        "ALTER TABLE ch_drop DROP COLUMN a",
        "ALTER TABLE ch_drop RENAME COLUMN k TO a",
        "ALTER TABLE ch_drop ADD COLUMN k STRING",
        "INSERT INTO ch_drop VALUES (13, 23, 'new')");
    rows("SELECT concat_ws(' ', *) FROM ch_drop WHERE a > 11 AND b > 21 ORDER BY a")
        .containsExactly("12 22", "13 23 new");
    run("ALTER TABLE ch_drop DROP COLUMN k", "ALTER TABLE ch_drop ADD COLUMN k DOUBLE");
    rows("SELECT count(k) FROM ch_drop").containsExactly("0");
    refuses("ALTER TABLE ch_drop DROP COLUMN a", "sorted by it");
    assertThatThrownBy(stale::collect).hasMessageContaining("renamed or dropped");
  }
}
