package io.github.ndarrayspark.extensions.internal.tvf;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FunctionsTest extends SqlSuite {
  @BeforeEach
  void makeArray() {
    run("CREATE ARRAY a" + GRID + "AS VALUES (1, 1, 1), (2, 1, 2), (50, 3, 4)");
  }

  @Test
  void plainArgumentsNeedNoParser() {
    spark.conf().set("spark.ndarray.parser.enabled", "false");
    refuses("SHOW ARRAYS", "PARSE_SYNTAX_ERROR");
    rows("SELECT * FROM NDARRAY_SLICE('a', map('x', array(2, 50)), array('v'), 5)")
        .containsExactly("2 | 1 | 2.0");
    rows("SELECT x FROM ndarray_slice('a', named_struct('X', struct(1.5, NULL), 'y', array('0', '2')))")
        .containsExactly("2");
    rows("SELECT * FROM NDARRAY_PROJECT(attrs => array(), array => 'a', system_time => now()) WHERE y = 3")
        .containsExactly("50 | 3");
    rows("SELECT * FROM NDARRAY_AGG('a', 'v', 'count', array('x', 'y'))").containsExactly("3");
    run("DROP TABLE a", "SELECT NDARRAY_UNDROP('a')");
    rows("SELECT count(*) FROM NDARRAY_SLICE('a', NULL, NULL, 2)").containsExactly("2");
  }

  @Test
  void asOfFollowsEveryReaderInEverySpelling() {
    long first =
        spark.sql("SELECT unix_millis(system_time) FROM NDARRAY_HISTORY('a')").first().getLong(0);
    run("INSERT INTO ARRAY a VALUES (1, 1, 100), (99, 99, 0)");
    String text = "'" + Instant.ofEpochMilli(first) + "'";
    String all =
        Stream.of(
                "NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME " + first,
                "NDARRAY_PROJECT('a', ['v']) p AS OF VALID TIME DATE '2000-01-01' AS OF SYSTEM TIME "
                    + text,
                "NDARRAY_AGG('a', 'v', 'SUM', ['x']) AS OF SYSTEM TIME TIMESTAMP "
                    + text
                    + " - INTERVAL 1 DAY + INTERVAL '24' HOUR AS s",
                "NDARRAY_ELEMENTWISE('a', 'a', 'DIVIDE', 'v', 1.5) AS OF SYSTEM TIME to_timestamp("
                    + text
                    + ") e JOIN (SELECT 1)",
                "ndarray.default.a AS OF SYSTEM TIME " + first + " WHERE a.v > 0",
                "a TIMESTAMP AS OF " + text,
                "a VERSION AS OF 0")
            .map(source -> "(SELECT sum(v) FROM " + source + ")")
            .collect(Collectors.joining(", ", "SELECT ", ""));
    rows(all).containsExactly("7.0 | 7.0 | 7.0 | 3.0 | 7.0 | 7.0 | 7.0");
    rows("SELECT count(*) FROM NDARRAY_TILES('a') AS OF SYSTEM TIME " + first).containsExactly("2");
    rows("SELECT version FROM NDARRAY_HISTORY('a') AS OF SYSTEM TIME " + first)
        .containsExactly("0");
    String bound = "SELECT v FROM NDARRAY_SLICE(%s, {x: [%s, 2)}) AS OF SYSTEM TIME %s";
    assertThat(
            TestSpark.rows(
                spark.sql(
                    bound.formatted(":a", "$low", ":t"), Map.of("a", "a", "low", 0, "t", first))))
        .containsExactly("1.0");
    assertThat(
            TestSpark.rows(spark.sql(bound.formatted("?", "?", "?"), new Object[] {"a", 0, first})))
        .containsExactly("1.0");
  }

  @Test
  void anAliasedSliceKeepsItsMetadataColumns() {
    rows("SELECT s.id, s.x FROM NDARRAY_SLICE('a', {x: [2, 3)}, []) s WHERE s._system_time IS NOT NULL")
        .containsExactly("201 | 2");
    rows("SELECT b FROM NDARRAY_SLICE('a', {x: [2, 3)}) AS s(a, b, c)").containsExactly("1");
  }

  @Test
  void badCallsSayWhatToGive() {
    refuses("SELECT * FROM NDARRAY_SLICE('b', {})", "no array", "ndarray.default.b");
    refuses(
        "SELECT * FROM NDARRAY_SLICE('a')",
        "`bounds` is missing",
        "NDARRAY_SLICE(array, bounds [, attrs [, limit [, fill]]])");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {z: [0, 1)})", "`z`", "[x, y]");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {x: [0, 1]})", "half-open");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {x: [0, 1), x: [2, 3)})", "twice");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {x: [true, 1)})", "`x`", "BIGINT");
    refuses("SELECT * FROM NDARRAY_SLICE('a', 5)", "{x: [0, 100)}");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {}, ['w'])", "`w`");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {}, NULL, -1)", "`limit`");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME NULL", "epoch milliseconds");
    refuses("SELECT * FROM NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME 'noon'", "'noon'");
    refuses(
        "SELECT * FROM NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME WHERE x = 1", "expected a time");
    refuses("SELECT * FROM a AS OF VALID TIME 1 AS OF VALID TIME 2", "twice");
    refuses("SELECT * FROM range(2) r, LATERAL NDARRAY_SLICE('a', {x: [r.id, 9)})", "constant");
    refuses("SELECT * FROM NDARRAY_AGG('a', 'v', 'MEDIAN', 'x')", "MEDIAN", "AVG");
    refuses("SELECT * FROM NDARRAY_AGG('a', 'v', 'SUM', 'v')", "no dimension `v`");
    refuses("SELECT * FROM NDARRAY_ELEMENTWISE('a', 'a', 'POWER', 'v')", "POWER");
    refuses("SELECT NDARRAY_FLUSH('b')", "no array");
    refuses("SELECT NDARRAY_COMPACT('a') FROM range(3)", "runs once");
    refuses("SELECT if(false, NDARRAY_COMPACT('a'), false)", "runs once");
  }

  @Test
  void maintenanceRunsOnceAndNeverUnderExplain() {
    run(
        "INSERT INTO ARRAY a VALUES (1, 1, 5)",
        "EXPLAIN EXTENDED SELECT NDARRAY_COMPACT('a')",
        "EXPLAIN DROP ARRAY a PURGE");
    rows("SELECT count(*) FROM NDARRAY_HISTORY('a')").containsExactly("2");

    Dataset<Row> compacted = spark.sql("SELECT 1, NDARRAY_COMPACT('a') AS done");
    run("INSERT INTO ARRAY a VALUES (1, 1, 6)");
    assertThat(TestSpark.rows(compacted.select("done"))).containsExactly("true");
    rows("SELECT operation FROM NDARRAY_HISTORY('a')")
        .containsExactly("CREATE", "WRITE", "COMPACT", "WRITE");

    String vacuum = "SELECT size(result) FROM (SELECT NDARRAY_VACUUM('a', %s))";
    rows(vacuum.formatted("false")).containsExactly("0");
    rows(vacuum.formatted("true, 0")).containsExactly("2");
    rows(vacuum.formatted("grace_ms => 0")).containsExactly("2");
    rows(vacuum.formatted("true, 0")).containsExactly("0");
    rows("SELECT sum(v) FROM a VERSION AS OF 1").containsExactly("11.0");
  }
}
