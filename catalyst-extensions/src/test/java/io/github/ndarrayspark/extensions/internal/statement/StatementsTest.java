package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("smoke")
@Tag("kryo")
class StatementsTest extends SqlSuite {
  @Test
  void engineCases() {
    Cases.assertAllPass("engine", "spark");
  }

  @Test
  void everyStatementOfNodeDbsPageRunsAsWritten() {
    String cube =
        """
         DIMS (
          x INT64 DOMAIN [0, 1000),
          y INT64 DOMAIN [0, 1000),
          z INT64 DOMAIN [0, 1000)
        )
        ATTRS (temperature FLOAT32, pressure FLOAT32, humidity FLOAT32)
        TILE_EXTENTS (64, 64, 64)
        WITH (cell_order = 'Z-ORDER', audit_retain_ms = 86400000);
        """;
    run(
        "CREATE ARRAY spatial_grid" + cube,
        "CREATE ARRAY baseline_grid" + cube,
        "INSERT INTO ARRAY spatial_grid VALUES (1, 2, 3, 10, 1000, 0.5), (500, 2, 3, 20, 990, 0.25)",
        "INSERT INTO ARRAY baseline_grid VALUES (1, 2, 3, 4, 0, 0)",
        "ALTER NDARRAY spatial_grid SET (audit_retain_ms = 3600000)");
    rows("""
        SELECT * FROM NDARRAY_SLICE(
          'spatial_grid',
          {x: [0, 100), y: [0, 100)},
          ['temperature'], -- attribute projection (optional)
          1000 -- max cells (optional)
        );""")
        .containsExactly("1 | 2 | 3 | 10.0");
    rows("SELECT * FROM NDARRAY_PROJECT('spatial_grid', ['temperature', 'pressure'])")
        .containsExactlyInAnyOrder("1 | 2 | 3 | 10.0 | 1000.0", "500 | 2 | 3 | 20.0 | 990.0");
    rows("SELECT y, z, temperature FROM NDARRAY_AGG('spatial_grid', 'temperature', 'SUM', 'x')")
        .containsExactly("2 | 3 | 30.0");
    rows("SELECT * FROM NDARRAY_ELEMENTWISE('spatial_grid', 'baseline_grid', 'SUBTRACT', 'temperature')")
        .containsExactlyInAnyOrder("1 | 2 | 3 | 6.0", "500 | 2 | 3 | NULL");
    for (String procedure : List.of("NDARRAY_FLUSH", "NDARRAY_COMPACT")) {
      assertThat(spark.sql("SELECT " + procedure + "('spatial_grid');").toJSON().collectAsList())
          .containsExactly("{\"result\":true}");
    }
    String slice =
        "SELECT x FROM NDARRAY_SLICE('spatial_grid', {x: [0, 100), y: [0, 100)}, ['temperature'])\n";
    rows(slice + "AS OF SYSTEM TIME 1700000000000;").isEmpty();
    rows(slice + "AS OF VALID TIME 1700000000000;").containsExactly("1");
    rows(slice + "AS OF SYSTEM TIME " + Long.MAX_VALUE + " AS OF VALID TIME 1700000001000;")
        .containsExactly("1");
    run(
        "CREATE TEMPORARY VIEW vectors AS SELECT * FROM VALUES (1002003, array(1F, 1F)), (7, array(9F, 9F)) v(id, embedding)");
    String search =
        """
        SELECT * FROM NDARRAY_SLICE('spatial_grid', {x: [0, 1000), y: [0, 1000)}, ['temperature', 'humidity'])
        WHERE id IN (
          SEARCH vectors USING VECTOR(embedding, $query, 100)
        );""";
    assertThat(TestSpark.rows(spark.sql(search, Map.of("query", new double[] {0, 0}))))
        .containsExactly("1 | 2 | 3 | 10.0 | 0.5");
    run("DROP ARRAY spatial_grid");
    rows("SELECT name FROM NDARRAY_LIST()").containsExactly("baseline_grid");
  }

  @Test
  void dimensionsOfEveryTypeAndAttributesOfAnyRank() {
    run(
        """
        CREATE ARRAY a DIMS (
          d DATE DOMAIN ['2024-01-01', DATE '2025-01-01'), t TIMESTAMP DOMAIN [0, TIMESTAMP '2030-01-01 00:00:00'),
          `s, 1` STRING COMMENT 'a "name"', w INT64 DOMAIN [-9223372036854775808, 9223372036854775808), f FLOAT64 DOMAIN [-1e-3, +.5))
        ATTRS (m FLOAT32[][], p DECIMAL(10, 2) NOT NULL, b ARRAY<INT8> ARRAY)
        TILE_EXTENTS (INTERVAL 1 WEEK, INTERVAL '2' HOURS, 10, 1000, 0.1)""",
        "INSERT INTO ARRAY a VALUES (DATE '2024-02-29', TIMESTAMP '2024-03-01', 'k', -5, 0, array(array(1)), 2.5, NULL)");
    rows("DESCRIBE ARRAY a")
        .startsWith(
            "d | dimension | DATE | domain [2024-01-01, 2025-01-01), tile extent 7",
            "t | dimension | TIMESTAMP | domain [1970-01-01T00:00:00Z, 2030-01-01T00:00:00Z), tile extent 7200000000",
            "s, 1 | dimension | STRING | tile extent 10, a \"name\"",
            "w | dimension | INT64 | tile extent 1000",
            "f | dimension | FLOAT64 | domain [-0.001, 0.5), tile extent 0.1",
            "m | attribute | FLOAT32[][] | ",
            "p | attribute | DECIMAL(10,2) | NOT NULL",
            "b | attribute | INT8[][] | ");
    rows("SELECT m, p FROM NDARRAY_SLICE('a', {d: ['2024-02-01', '2024-03-01'), t: [1000, NULL), `s, 1`: ['a', 'l')})")
        .containsExactly("[[1.0]] | 2.50");

    String ddl = spark.sql("SHOW CREATE TABLE a").first().getString(0);
    List<String> before = TestSpark.rows(spark, "DESCRIBE ARRAY a");
    run("DROP ARRAY a PURGE", ddl);
    rows("DESCRIBE ARRAY a").isEqualTo(before);
  }

  @Test
  void badDefinitionsAreRefusedAndLeaveNothing() {
    String tail = " ATTRS (v INT) TILE_EXTENTS (4)";
    refuses("CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 10])" + tail, "half-open", "line 1, pos 42");
    refuses("CREATE ARRAY a DIMS (x INT64 DOMAIN [5, 5))" + tail, "`x`", "empty domain");
    refuses("CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 1.5))" + tail, "1.5", "whole number");
    refuses("CREATE ARRAY a DIMS (x INT32 DOMAIN [0, 3000000000))" + tail, "wider than INT32");
    refuses("CREATE ARRAY a DIMS (x FLOAT64)" + tail, "needs a domain");
    refuses("CREATE ARRAY a DIMS (x FLOAT32 DOMAIN [0, 1))" + tail, "FLOAT64");
    refuses("CREATE ARRAY a DIMS (x STRING DOMAIN ['a', 'b'))" + tail, "no domain");
    refuses("CREATE ARRAY a DIMS (x DATE DOMAIN ['soon', 'later'))" + tail, "'soon'");
    refuses("CREATE ARRAY a DIMS (x INT, y INT)" + tail, "2 dimensions and 1 tile_extents");
    refuses("CREATE ARRAY a DIMS (x INT) ATTRS (v INT) TILE_EXTENTS (0)", "above 0");
    refuses("CREATE ARRAY a DIMS (x INT) ATTRS (v INT)", "TILE_EXTENTS");
    refuses("CREATE ARRAY a DIMS (x INT) TILE_EXTENTS (4)", "ATTRS");
    refuses("CREATE ARRAY a DIMS (x INT) ATTRS (v VOID) TILE_EXTENTS (4)", "`v`", "VOID");
    refuses(
        "CREATE ARRAY a DIMS (x INT) ATTRS (_valid_from TIMESTAMP) TILE_EXTENTS (4)",
        "valid times");
    refuses("CREATE ARRAY a" + GRID + "WITH (cel_order = 'HILBERT')", "cel_order", "cell_order");
    refuses("CREATE ARRAY a" + GRID + "WITH (cell_order = 'SPIRAL')", "SPIRAL");
    refuses(
        "CREATE ARRAY a" + GRID + "WITH (audit_retain_ms = -1)", "audit_retain_ms", "0 or more");
    refuses("CREATE ARRAY a" + GRID + "WITH (duplicates = maybe)", "'allow'");
    refuses("CREATE ARRAY a" + GRID + "WITH (fs.s3a.secret.key = 'x')", "Hadoop's configuration");
    refuses("CREATE ARRAY a" + GRID + "AS SELECT 100 x, 1 y, 1 v", "100");
    refuses("CREATE ARRAY a" + GRID + "AS SELECT 1 y, 1 b, 1 v", "same names");
    refuses("CREATE ARRAY a" + GRID + "AS SELECT 1 x, 1 y, 1 v, 1 extra", "extra");
    refuses(
        "CREATE TABLE ndarray.a (v INT, x INT) TBLPROPERTIES (dimensions = 'x', tile_extents = 4)",
        "[x, v]");
    refuses("CREATE TABLE ndarray.a (v INT, x INT) PARTITIONED BY (x)", "sort_columns");
    refuses("CREATE TABLE ndarray.a (v INT) USING parquet", "holds only arrays");
    rows("SHOW ARRAYS").isEmpty();
  }

  @Test
  void createAsSelectMatchesByNameOrPositionAndReplaceIsAtomic() {
    run(
        "CREATE ARRAY a" + GRID + "AS SELECT 3 v, 2 Y, 1 x",
        "CREATE ARRAY IF NOT EXISTS a" + GRID + "AS VALUES (9, 9, 9)",
        "CREATE ARRAY b" + GRID + "AS VALUES (4, 5, 6)",
        "CREATE ARRAY c DIMS (x INT32) TILE_EXTENTS (4) AS SELECT 'k' note, id x FROM range(1)");
    rows("SELECT * FROM a UNION ALL SELECT * FROM b").containsExactly("1 | 2 | 3.0", "4 | 5 | 6.0");
    assertThat(spark.table("c").schema().catalogString()).isEqualTo("struct<x:int,note:string>");
    refuses("CREATE ARRAY a" + GRID, "already exists");
    refuses("CREATE OR REPLACE ARRAY a" + GRID + "AS VALUES (1, 1, 1), (1, 1, 2)", "duplicates");
    run(
        "CREATE OR REPLACE ARRAY a"
            + GRID
            + "WITH (cell_order = HILBERT) AS SELECT y x, x y, v FROM a");
    rows("SELECT * FROM a").containsExactly("2 | 1 | 3.0");
    rows("SELECT operation FROM NDARRAY_HISTORY('a')").containsExactly("CREATE", "REPLACE");
  }

  @Test
  void createFromTakesAFile() throws IOException {
    String file =
        Files.writeString(TestSpark.temporaryDirectory().resolve("points.csv"), "v;x\n0.5;3\n")
            .toString();
    rows("SELECT * FROM NDARRAY_READ('" + file + "', ['x'], map('delimiter', ';'))")
        .containsExactly("3");
    run(
        "CREATE ARRAY a FROM '"
            + file
            + "' WITH (delimiter = ';', dimensions = 'x [0, 9)', tile_extents = 3)");
    rows("SELECT * FROM a").containsExactly("3 | 0.5");
    run("CREATE OR REPLACE ARRAY a FROM '" + file + "' WITH (delimiter = ';') ");
    rows("SELECT * FROM a").containsExactly("0.5 | 3");
    refuses("CREATE ARRAY b FROM '" + file + ".nc'", "points.csv.nc");

    String grid = TestSpark.projectRoot().resolve("examples/data/sst.nc").toString();
    run("CREATE ARRAY b FROM '" + grid + "'");
    long rank = spark.sql("DESCRIBE ARRAY b").where("kind = 'dimension'").count();
    String extents = String.join(", ", Collections.nCopies((int) rank, "37"));
    run("CREATE OR REPLACE ARRAY b FROM '" + grid + "' WITH (tile_extents = '" + extents + "')");
    rows("SHOW TBLPROPERTIES b").contains("tile_extents | " + extents);
  }

  @Test
  void everyKindOfWriteCanNameValidTimes() throws Exception {
    run(
        "CREATE ARRAY a" + GRID + "AS SELECT 0 x, 0 y, 0 v, timestamp_millis(5) _valid_to",
        "INSERT INTO ARRAY a (x, y, _valid_from) VALUES (1, 0, timestamp_millis(1))",
        "INSERT INTO a (_valid_to, y, x, v) VALUES (timestamp_millis(2), 0, 2, 2)",
        "WITH s AS (SELECT 3 x, 0 y, timestamp_millis(3) _valid_from) INSERT INTO ARRAY a BY NAME SELECT * FROM s");
    spark.sql("SELECT 4 x, 0 y, 4 v, timestamp_millis(4) _valid_from").writeTo("a").append();
    spark
        .sql("SELECT 5 x, 0 y, 5 v, timestamp_millis(5) _valid_from")
        .write()
        .format("ndarray")
        .mode("append")
        .saveAsTable("ndarray.default.a");
    rows("SELECT x, v, unix_millis(_valid_from), unix_millis(_valid_to) FROM a ORDER BY x")
        .containsExactly(
            "0 | 0.0 | NULL | 5",
            "1 | NULL | 1 | NULL",
            "2 | 2.0 | NULL | 2",
            "3 | NULL | 3 | NULL",
            "4 | 4.0 | 4 | NULL",
            "5 | 5.0 | 5 | NULL");
    refuses("INSERT INTO ARRAY a VALUES (1, 2)", "not enough data columns");
    refuses("INSERT INTO ARRAY a (x, y, w) VALUES (1, 2, 3)", "`w`");
    refuses("INSERT INTO ARRAY a (x, v) VALUES (1, 2)", "y = NULL");
    refuses("INSERT INTO ARRAY a (x, y, _system_time) VALUES (1, 2, now())", "_system_time");
    run("INSERT OVERWRITE ARRAY a VALUES (7, 7, 7)");
    rows("SELECT * FROM a").containsExactly("7 | 7 | 7.0");
  }

  @Test
  void deleteTakesAnyPredicateAndKeepsHistory() {
    run(
        "CREATE ARRAY a" + GRID + "AS SELECT id x, id y, id v FROM range(10)",
        "CACHE TABLE a",
        "DELETE FROM ARRAY a WHERE x % 2 = 1",
        "DELETE FROM a WHERE y IN (SELECT max(y) FROM a)",
        "DELETE FROM ARRAY a AS c WHERE EXISTS (SELECT * FROM range(1) r WHERE r.id = c.x)",
        "DELETE FROM ARRAY a WHERE id = 202 OR NULL",
        "EXPLAIN DELETE FROM ARRAY a WHERE v > 0");
    rows("SELECT x FROM a").containsExactlyInAnyOrder("4", "6");
    rows("SELECT count(*) FROM a VERSION AS OF 1").containsExactly("5");
    run("DELETE FROM ARRAY a");
    rows("SELECT x FROM a").isEmpty();
    run("UNCACHE TABLE a");
  }

  @Test
  void alterChangesSettingsAndAddsAttributes() {
    run(
        "CREATE ARRAY a"
            + GRID
            + "WITH (audit_retain_ms = 5, team.name = 'ocean') AS VALUES (1, 1, 1)",
        "ALTER ARRAY a ADD ATTRS (levels FLOAT64[], n INT32)",
        "ALTER ARRAY a SET (audit_retain_ms = NULL, auto_compact = false)");
    rows("SELECT * FROM a").containsExactly("1 | 1 | 1.0 | NULL | NULL");
    rows("SHOW TBLPROPERTIES a")
        .contains("auto_compact | false", "team.name | ocean")
        .noneMatch(row -> row.contains("audit"));
    refuses("ALTER ARRAY a SET (cell_order = 'HILBERT')", "fixed");
    refuses("ALTER ARRAY a SET (retain = 1)", "audit_retain_ms");
    refuses("ALTER ARRAY a ADD ATTRS (k INT NOT NULL)", "NOT NULL");
    refuses("ALTER TABLE a DROP COLUMN x", "CREATE OR REPLACE");
    refuses("ALTER ARRAY a RENAME TO nowhere.b", "Cannot rename");
  }

  @Test
  void aTableCalledArrayKeepsItsMeaning() {
    run(
        "CREATE TABLE array (x INT) USING parquet",
        "INSERT INTO array VALUES (1)",
        "INSERT INTO array (x) SELECT 2");
    rows("SELECT search FROM (SELECT x search FROM array)").containsExactlyInAnyOrder("1", "2");
    rows("DESCRIBE array").containsExactly("x | int | NULL");
    run("DROP TABLE array");
  }
}
