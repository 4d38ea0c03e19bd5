package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.testing.TestSpark;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A query sees one version of each array, the latest, whatever is cached. */
class FreshnessTest extends SqlSuite {
  private final String path = newPath();

  @BeforeEach
  void makeArray() {
    run("CREATE ARRAY a" + GRID + "LOCATION '" + path + "' AS VALUES (1, 1, 1), (2, 2, 2)");
  }

  @AfterEach
  void clearCache() {
    spark.catalog().clearCache();
  }

  @Test
  void everySpellingOfAReadFollowsEverySpellingOfAWrite() {
    Dataset<Row> slice = spark.sql("SELECT * FROM NDARRAY_SLICE('a', {})").cache();
    List<Dataset<Row>> cached =
        List.of(
            slice,
            slice.where("v >= 0").cache(),
            spark.table("a").cache(),
            spark.read().format("ndarray").load(path).cache(),
            spark.sql("SELECT * FROM NDARRAY_AGG('a', 'v', 'SUM', 'x')").cache(),
            spark.sql("SELECT (SELECT sum(v) FROM a) v").cache());
    Consumer<String> allSumTo =
        sum -> {
          for (Dataset<Row> frame : cached) {
            Dataset<Row> total = frame.selectExpr("sum(v)");
            assertThat(TestSpark.rows(total)).containsExactly(sum);
            assertThat(total.queryExecution().optimizedPlan().toString()).contains("InMemory");
          }
        };
    allSumTo.accept("3.0");
    spark.sql("SELECT 3 x, 3 y, 4 v").write().format("ndarray").mode("append").save(path);
    allSumTo.accept("7.0");
    run("DELETE FROM ARRAY '" + path + "' WHERE x = 1");
    allSumTo.accept("6.0");
    run("INSERT OVERWRITE a SELECT x, y, v + 1 FROM NDARRAY_SLICE('a', {})");
    allSumTo.accept("8.0");
    emptyFromOutside();
    allSumTo.accept("NULL");
  }

  @Test
  void cachedRowsStayUntilTheArrayChanges() {
    Dataset<Row> stamped =
        spark.sql("SELECT x, reflect('java.util.UUID', 'randomUUID') FROM a").cache();
    List<String> first = TestSpark.rows(stamped);
    run("CREATE ARRAY other" + GRID + "AS VALUES (1, 1, 1)", "SELECT * FROM a");
    assertThat(TestSpark.rows(stamped.where("x > 0"))).containsExactlyInAnyOrderElementsOf(first);
  }

  @Test
  void aReplacedArrayLeavesNothingInTheCache() {
    run("CACHE TABLE c AS SELECT v FROM NDARRAY_SLICE('a', {})", "CACHE TABLE a");
    run("CREATE OR REPLACE ARRAY '" + path + "'" + GRID + "AS VALUES (5, 5, 5)");
    rows("SELECT v FROM c UNION ALL SELECT v FROM a").containsExactly("5.0", "5.0");
    run("CACHE TABLE c", "DROP ARRAY a PURGE", "CREATE ARRAY a" + GRID + "LOCATION '" + path + "'");
    rows("SELECT v FROM c").isEmpty();
  }

  /** Spark builds a subquery's scans first, and runs the added rule before it builds the others. */
  @Test
  void aCommitBetweenTwoScansIsSeenByNeither() {
    Dataset<Row> query =
        spark.sql(
            "SELECT count(*), (SELECT count(*) FROM NDARRAY_SLICE('" + path + "', {})) FROM a");
    Rule<LogicalPlan> commit =
        new Rule<>() {
          @Override
          public LogicalPlan apply(LogicalPlan plan) {
            emptyFromOutside();
            return plan;
          }
        };
    spark.experimental().extraOptimizations_$eq(Scala.seq(List.of(commit)));
    assertThat(TestSpark.rows(query)).containsExactly("2 | 2");
    rows("SELECT count(*) FROM a").containsExactly("0");
  }

  /** As another application would, which tells this one nothing. */
  private void emptyFromOutside() {
    ArrayLog log = ArrayLog.unshared(ArrayRef.of(spark, path, path).storage());
    log.commit(log.latest(), Change.of("OVERWRITE").overwrite());
  }
}
