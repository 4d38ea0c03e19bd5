package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A name means what it does in stock Spark, and an array only where it would mean nothing. */
class NamesTest extends SqlSuite {
  private static final String NOW = " AS OF SYSTEM TIME current_timestamp()";

  @BeforeEach
  void makeArray() {
    run("CREATE ARRAY sales" + GRID + "AS VALUES (1, 1, 1)", "CREATE DATABASE staging");
  }

  @AfterEach
  void dropDatabase() {
    run("USE spark_catalog.default", "DROP DATABASE staging CASCADE");
  }

  @Test
  void dropTableIfExistsReachesAnArrayOnlyFromTheDefaultDatabase() {
    run("USE staging", "DROP TABLE IF EXISTS sales PURGE", "DROP TABLE IF EXISTS default.sales");
    rows("SELECT x FROM sales").containsExactly("1");
    run("USE default", "/* gone */ DROP TABLE IF EXISTS sales;");
    rows("SHOW ARRAYS").isEmpty();
  }

  @Test
  void asOfReadsTheTableThatTheQueryNames() {
    run("USE staging", "CREATE TABLE sales USING ndarray AS SELECT 2 x");
    rows("SELECT x FROM sales" + NOW).containsExactly("2");
    run("DROP TABLE sales", "CREATE TABLE sales USING parquet AS SELECT 3 x");
    refuses("SELECT x FROM sales" + NOW, "not an array");
    refuses("SELECT x FROM staging.sales" + NOW, "not an array");
    run("USE default", "CREATE TEMP VIEW sales AS SELECT 4 x");
    refuses("SELECT x FROM sales" + NOW, "not an array");
    run("DROP VIEW sales");
    refuses(
        "WITH sales (x) AS (SELECT 5) SELECT (SELECT x FROM sales" + NOW + ")", "name of a CTE");
    rows("WITH sales AS (SELECT x, id FROM sales" + NOW + ") SELECT * FROM sales")
        .containsExactly("1 | 101");
  }

  @Test
  void aViewResolvesNamesWhereItWasMade() {
    String query =
        " AS SELECT x FROM sales UNION ALL SELECT x FROM NDARRAY_SLICE('sales', {})"
            + " UNION ALL SELECT x FROM sales"
            + NOW;
    run(
        "CREATE VIEW staging.outside" + query,
        "CREATE NAMESPACE ndarray.lab",
        "USE ndarray.lab",
        "CREATE ARRAY sales" + GRID + "AS VALUES (2, 2, 2)",
        "CREATE VIEW spark_catalog.staging.inside" + query,
        "CREATE TABLE spark_catalog.staging.sales USING parquet AS SELECT 3 x");
    for (String move :
        List.of(
            "USE ndarray.lab",
            "USE spark_catalog.staging",
            "CREATE TEMP VIEW sales AS SELECT 4 x")) {
      run(move);
      rows("SELECT * FROM spark_catalog.staging.outside").containsExactly("1", "1", "1");
      rows("SELECT * FROM spark_catalog.staging.inside").containsExactly("2", "2", "2");
    }
  }

  @Test
  void aDatabaseCalledNdarrayIsTheUsers() {
    assumeFalse(spark.version().startsWith("3."), "Spark 3.5 runs no added rule early enough");
    run("CREATE DATABASE ndarray");
    try {
      run(
          "DROP TABLE IF EXISTS ndarray.sales PURGE",
          "CREATE TABLE ndarray.sales (x INT) USING parquet",
          "INSERT INTO ndarray.sales VALUES (7)",
          "ALTER TABLE ndarray.sales ADD COLUMN n INT",
          "CREATE VIEW ndarray.v AS SELECT x FROM ndarray.sales");
      rows("SELECT * FROM ndarray.v").containsExactly("7");
      assertThat(TestSpark.rows(spark.table("ndarray.sales"))).containsExactly("7 | NULL");
      rows("SHOW TABLES IN ndarray")
          .containsExactly("ndarray | sales | false", "ndarray | v | false");
      run("DROP VIEW ndarray.v", "USE ndarray");
      rows("SELECT current_catalog(), x FROM sales").containsExactly("spark_catalog | 7");
      rows("SELECT x FROM ndarray.default.sales").containsExactly("1");
    } finally {
      run("USE spark_catalog.default", "DROP DATABASE ndarray CASCADE");
    }
    rows("SELECT x FROM ndarray.sales").containsExactly("1");
  }
}
