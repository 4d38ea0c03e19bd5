package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a table's definition says holds on every path, or is refused. */
class DefinitionsKeptTest extends SqlSuite {
  @ParameterizedTest
  @ValueSource(strings = {"ndarray.default.original", "spark_catalog.default.original"})
  void showCreateTableGivesACopyOfAManagedArray(String name) {
    String copy = name.replace("original", "twin");
    run(
        "CREATE TABLE "
            + name
            + " USING ndarray OPTIONS (dimensions = 'x [0, 9)', tile_extents = 3) AS SELECT 1 x, 2 v");
    run(spark.sql("SHOW CREATE TABLE " + name).first().getString(0).replace("original", "twin"));
    run("INSERT INTO " + copy + " VALUES (2, 2)", "INSERT INTO " + copy + " VALUES (2, 3)");
    rows("SELECT * FROM " + copy).containsExactly("2 | 3");
    rows("SELECT * FROM " + name).containsExactly("1 | 2");
    run("DROP TABLE " + name, "DROP TABLE " + copy);

    String path = newPath();
    run("CREATE TABLE " + name + " (x INT) USING ndarray LOCATION '" + path + "'");
    assertThat(spark.sql("SHOW CREATE TABLE " + name).first().getString(0))
        .contains("LOCATION", path);
    run("DROP TABLE " + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ndarray.default.a", "spark_catalog.default.with_defaults"})
  void anAddedColumnsDefaultIsAlsoThatOfExistingCells(String name) {
    run(
        "CREATE TABLE "
            + name
            + " USING ndarray OPTIONS (dimensions = 'x', tile_extents = 4) AS SELECT id x, 1 v FROM range(5)",
        "ALTER TABLE "
            + name
            + " ADD COLUMNS (w INT DEFAULT 3, c STRING DEFAULT 'a', l ARRAY<DOUBLE> DEFAULT array(0.5D), n INT DEFAULT NULL)",
        "INSERT INTO " + name + " (x, w) VALUES (9, NULL)");
    for (int compactions = 0; compactions < 2; compactions++) {
      rows("SELECT * FROM " + name + " WHERE x > 3")
          .containsExactlyInAnyOrder(
              "4 | 1 | 3 | a | [0.5] | NULL", "9 | NULL | NULL | a | [0.5] | NULL");
      rows("SELECT sum(w), count(w), max(w), avg(w), count(n) FROM " + name)
          .containsExactly("15 | 5 | 3 | 3.0 | 0");
      rows("SELECT sum(l[0]) FROM " + name + " WHERE w = 3 AND c = 'a'").containsExactly("2.5");
      rows("SELECT x FROM " + name + " WHERE w IS NULL").containsExactly("9");
      run("SELECT NDARRAY_COMPACT('" + name + "')");
    }
    run("DROP TABLE " + name);
  }

  @Test
  void everyWriteFillsInDefaults() throws Exception {
    String path = newPath();
    run(
        "CREATE TABLE ndarray.a (x INT, w INT DEFAULT 1 + 2, s STRING NOT NULL DEFAULT 'a') LOCATION '"
            + path
            + "'",
        "INSERT INTO a (x) VALUES (0)",
        "INSERT INTO a VALUES (1, DEFAULT, DEFAULT)",
        "INSERT INTO a (x, w) VALUES (2, NULL)");
    spark.sql("SELECT 3 x").writeTo("a").append();
    spark.range(4, 5).toDF("x").write().format("ndarray").mode("append").save(path);
    rows("SELECT * FROM a ORDER BY x")
        .containsExactly("0 | 3 | a", "1 | 3 | a", "2 | NULL | a", "3 | 3 | a", "4 | 3 | a");
  }

  @Test
  void savingByPathPadsCharAndChecksVarchar() {
    String path = newPath();
    run(
        "CREATE ARRAY a DIMS (k CHAR(2)) ATTRS (s VARCHAR(3), l ARRAY<VARCHAR(1)>) TILE_EXTENTS (4) LOCATION '"
            + path
            + "'",
        "INSERT INTO a VALUES ('a', 'old', NULL)");
    Consumer<String> save =
        row ->
            spark
                .sql("VALUES " + row)
                .toDF("k", "s", "l")
                .write()
                .format("ndarray")
                .mode("append")
                .save(path);
    save.accept("('a', 'new', array('b'))");
    for (String row :
        List.of(
            "('b', 'long', array('b'))", "('b', 'a', array('bc'))", "('key', 'a', array('b'))")) {
      assertThatThrownBy(() -> save.accept(row)).hasMessageContaining("EXCEED_LIMIT_LENGTH");
    }
    rows("SELECT * FROM a").containsExactly("a  | new | [b]");
  }

  @Test
  void aCollatedDimensionIsRefusedUnlessItMayRepeat() {
    assumeFalse(spark.version().startsWith("3."), "Collations came with Spark 4");
    String create =
        "CREATE ARRAY a DIMS (k STRING COLLATE UTF8_LCASE) ATTRS (v INT) TILE_EXTENTS (4)";
    refuses(create, "`k` has a collation");
    refuses(
        "CREATE TABLE ndarray.a OPTIONS (dimensions = 'k', tile_extents = 4) AS SELECT 'a' COLLATE UNICODE_CI k, 1 v",
        "`k` has a collation");
    run(create + " WITH (duplicates = 'allow') AS VALUES ('a', 1), ('A', 2)");
    rows("SELECT sum(v) FROM a WHERE k = 'a' GROUP BY k").containsExactly("3");
  }
}
