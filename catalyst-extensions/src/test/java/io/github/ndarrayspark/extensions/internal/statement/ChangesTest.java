package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.maintain.Revision;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.write.ReadSet;
import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ChangesTest extends SqlSuite {
  private static final String LINE =
      " DIMS (x INT32 DOMAIN [0, 100)) ATTRS (v INT64) TILE_EXTENTS (4) ";

  /**
   * Spark 3.5 refuses some changes to the session catalog's tables before any extension sees them.
   */
  private String catalog() {
    return spark.version().startsWith("3") ? "ndarray.default." : "";
  }

  @Test
  void everydayCases() {
    Cases.assertTopicPasses(
        "change", id -> id.matches("update.*|merge|replace-where|rename-and-drop"));
  }

  @Test
  void mergeRunsAllItsClausesInOneCommit() {
    run(
        "CREATE ARRAY ch_array" + LINE + "AS SELECT id, id * 10 FROM range(5)",
        "CREATE TABLE "
            + catalog()
            + "ch_table USING ndarray AS SELECT int(id) x, id * 10 v FROM range(5)");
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
              + " t USING (VALUES (0, 1), (0, 2) AS v(x, v)) s ON t.x = s.x WHEN MATCHED THEN UPDATE SET v = s.v",
          "more than one source row");
      refuses(
          "MERGE INTO "
              + name
              + " t USING (VALUES (0, 1), (0, 2) AS v(x, v)) s ON t.x = s.x WHEN MATCHED AND s.v = 1 THEN DELETE WHEN MATCHED THEN UPDATE SET *",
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
  void assignmentsFollowTheColumnsDeclarations() {
    run(
        "CREATE TABLE ndarray.default.ch_declared (k INT NOT NULL, c CHAR(3), d INT DEFAULT 7)",
        "MERGE INTO ch_declared t USING (SELECT 1 k) s ON t.k = s.k WHEN NOT MATCHED THEN INSERT (k, c) VALUES (s.k, 'a')",
        "UPDATE ch_declared SET d = d + 1, c = 'b' WHERE c = 'a'");
    rows("SELECT concat(k, c, d) FROM ch_declared").containsExactly("1b  8");
    run("UPDATE ch_declared SET d = DEFAULT");
    rows("SELECT d FROM ch_declared").containsExactly("7");
    refuses("UPDATE ch_declared SET c = 'long'", "length");
    refuses("UPDATE ch_declared SET k = NULL", "NULL");
    refuses("UPDATE ch_declared SET k = 5000000000", "overflow");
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
        "CREATE TABLE "
            + catalog()
            + "ch_drop USING ndarray OPTIONS (sort_columns 'k') AS SELECT id a, id + 10 k, id + 20 b FROM range(3)");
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

  @Test
  void aRenamedArrayLeavesItsNameFree() {
    run(
        "CREATE ARRAY ch_old" + LINE + "AS SELECT 1 x, 1 v",
        "CREATE ARRAY ch_new" + LINE,
        "CREATE ARRAY ch_other" + LINE);
    refuses("ALTER ARRAY ch_old RENAME TO ch_new", "already exists");
    run("DROP ARRAY ch_new", "ALTER ARRAY ch_old RENAME TO ch_new");
    refuses("SELECT * FROM ch_old", "cannot be found");
    run(
        "CREATE ARRAY ch_old" + LINE + "AS SELECT 2 x, 2 v",
        "DROP ARRAY ch_new",
        "UNDROP ARRAY ch_new");
    rows("SELECT (SELECT sum(v) FROM ch_new) * 10 + (SELECT sum(v) FROM ch_old)")
        .containsExactly("12");
    run(
        "DROP ARRAY ch_old PURGE",
        "ALTER TABLE ch_new RENAME TO ch_old",
        "ALTER TABLE ch_old RENAME TO ndarray.default.ch_last",
        "DROP ARRAY ch_last PURGE",
        "CREATE ARRAY ch_last" + LINE);
    rows("SELECT name FROM NDARRAY_LIST() WHERE name IN ('ch_old', 'ch_new', 'ch_last')")
        .containsExactly("ch_last");
    run(
        "CREATE TABLE ch_session USING ndarray AS SELECT 1 v",
        "ALTER TABLE ch_session RENAME TO ch_session2",
        "UPDATE ch_session2 SET v = 2");
    rows("SELECT v FROM ch_session2").containsExactly("2");
  }

  @Test
  void structsAndMapsComeBackAsWritten() {
    String values =
        """
        SELECT int(id) x,
          if(id % 5 = 0, NULL, named_struct('a', if(id % 3 = 0, NULL, id), 'b c', named_struct('t', string(id), 'l', array(id / 2, NULL)))) s,
          CASE id % 4 WHEN 0 THEN NULL WHEN 1 THEN map() ELSE map('k', named_struct('n', id), string(id), NULL) END m,
          array(named_struct('d', id * 1.5, 'm', map(id, array(1, 2))), NULL) l
        FROM range(50)""";
    run(
        "CREATE ARRAY ch_nested DIMS (x INT32 DOMAIN [0, 100)) TILE_EXTENTS (16) AS " + values,
        "INSERT INTO ch_nested " + values + " WHERE id % 7 = 0",
        "SELECT NDARRAY_COMPACT('ch_nested')");
    for (String query :
        List.of(
            "SELECT to_json(struct(*)) FROM %s ORDER BY x",
            "SELECT s.`b c`.t, m['k'].n, l[0].d FROM %s WHERE s.a > 10 AND x % 2 = 0 ORDER BY x",
            "SELECT x % 2, sum(s.a), count(m), max(s).a FROM %s GROUP BY 1 ORDER BY 1")) {
      rows(query.replace("%s", "ch_nested"))
          .isEqualTo(TestSpark.rows(spark, query.replace("%s", "(" + values + ")")));
    }
    run(
        "ALTER ARRAY ch_nested ADD ATTRS (p STRUCT<u: FLOAT64, w: FLOAT64>, q MAP<STRING, INT32>)",
        "UPDATE ch_nested SET s.`b c`.t = 'new', s.a = -1, p = named_struct('w', 2, 'u', 1), q = map('a', 1) WHERE x = 1");
    rows("SELECT concat_ws(' ', s.a, s.`b c`.t, s.`b c`.l[0], p.u, q['a']) FROM ch_nested WHERE p IS NOT NULL")
        .containsExactly("-1 new 0.5 1.0 1");
    rows("SELECT type FROM NDARRAY_DESCRIBE('ch_nested') WHERE name IN ('m', 'structs')")
        .containsExactly("MAP<STRING, STRUCT<n: INT64>>", "");
  }

  @Test
  void aDeleteWritesLittleAndRetentionStillErases() throws IOException {
    String path = newPath();
    run(
        "CREATE ARRAY ch_erase DIMS (x INT32 DOMAIN [0, 100000)) ATTRS (noise FLOAT64, note STRING, gone STRING) TILE_EXTENTS (1000) WITH (target_file_bytes = 1000000) LOCATION '"
            + path
            + "' AS SELECT id, rand(1), if(id = 500, 'secret', 'plain'), 'private' FROM range(20000)");
    long before = bytesUnder(path).length();
    run("DELETE FROM ch_erase WHERE x % 1000 = 500", "ALTER TABLE ch_erase DROP COLUMN gone");
    assertThat(bytesUnder(path).length() - before).isLessThan(before / 50);
    rows("SELECT count(*) FROM ch_erase VERSION AS OF 0").containsExactly("20000");
    rows("SELECT cells_added, cells_removed FROM NDARRAY_HISTORY('ch_erase') WHERE version = 1")
        .containsExactly("0 | 20");
    run("SELECT NDARRAY_VACUUM('ch_erase', false, 0)");
    rows("SELECT count(*), max(note) FROM ch_erase").containsExactly("19980 | plain");
    assertThat(bytesUnder(path)).contains("secret", "private");
    run("ALTER ARRAY ch_erase SET (audit_retain_ms = 0)", "SELECT NDARRAY_COMPACT('ch_erase')");
    assertThat(bytesUnder(path)).doesNotContain("secret", "private");
    rows("SELECT count(*) FROM ch_erase").containsExactly("19980");
  }

  @Test
  void aStatementStartsAgainOnlyIfWhatItReadHasChanged() {
    run("CREATE ARRAY ch_race" + LINE + "AS SELECT id, id v FROM range(2)");
    ArrayView array =
        NamedArray.open(
            ArrayRef.of(
                spark,
                "ch_race",
                spark
                    .sql("SELECT location FROM NDARRAY_LIST() WHERE name = 'ch_race'")
                    .first()
                    .getString(0)));
    assertThat(attempts(array, ReadSet.Reliance.CELLS, "INSERT INTO ch_race VALUES (1, 5)"))
        .isEqualTo(2);
    assertThat(attempts(array, ReadSet.Reliance.CELLS, "SELECT NDARRAY_COMPACT('ch_race')"))
        .isEqualTo(1);
    assertThat(attempts(array, ReadSet.Reliance.CELLS, "INSERT INTO ch_race VALUES (5, 5)"))
        .isEqualTo(1);
    assertThat(attempts(array, ReadSet.Reliance.ABSENCES, "INSERT INTO ch_race VALUES (6, 5)"))
        .isEqualTo(2);
    assertThat(attempts(array, ReadSet.Reliance.ABSENCES, "INSERT INTO ch_race VALUES (50, 5)"))
        .isEqualTo(1);
    assertThat(attempts(array, ReadSet.Reliance.DELETED_CELLS, "INSERT INTO ch_race VALUES (1, 6)"))
        .isEqualTo(1);
    assertThat(
            attempts(array, ReadSet.Reliance.DELETED_CELLS, "UPDATE ch_race SET v = 7 WHERE x = 1"))
        .isEqualTo(2);
    assertThat(attempts(array, ReadSet.Reliance.CELLS, "DELETE FROM ch_race WHERE x = 0"))
        .isEqualTo(2);
  }

  /** How often a statement that reads x below 10 runs, if a rival commits during its first run. */
  private int attempts(ArrayView array, ReadSet.Reliance reliance, String rival) {
    AtomicInteger attempts = new AtomicInteger();
    Revision.run(
        array,
        "UPDATE",
        revision -> {
          revision.reliesOn(
              new ReadSet(
                  latest -> Filters.in(latest.schema(), 0, IntStream.range(0, 10).boxed().toList()),
                  reliance));
          if (attempts.incrementAndGet() == 1) {
            run(rival);
          }
        });
    return attempts.get();
  }

  private static String bytesUnder(String array) throws IOException {
    StringBuilder bytes = new StringBuilder();
    try (Stream<Path> files = Files.list(Path.of(array, "data"))) {
      for (Path file : files.toList()) {
        bytes.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return bytes.toString();
  }
}
