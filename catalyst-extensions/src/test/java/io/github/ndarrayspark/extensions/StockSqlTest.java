package io.github.ndarrayspark.extensions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** SQL that looks like the array syntax, but that stock Spark runs, keeps its plan. */
@Tag("smoke")
class StockSqlTest {
  private static final Map<String, Object> PARAMETERS =
      Map.of("i", 1, "hi", 0, "key", "k", "field", "f");

  private static SparkSession stock;
  private static SparkSession extended;

  @BeforeAll
  static void createViews() {
    stock = TestSpark.stockSession();
    extended = TestSpark.newSession();
    for (SparkSession spark : List.of(stock, extended)) {
      spark.conf().set("spark.sql.ansi.enabled", "true");
      spark.conf().set("spark.sql.session.timeZone", "UTC");
      spark.sql(
          "CREATE OR REPLACE TEMP VIEW t AS SELECT array(1, 2) a, array(array(1)) aa, map('k', 1) m, named_struct('f', 1) s, 1 n, 0 hi");
      spark.sql(
          "CREATE OR REPLACE TEMP VIEW array AS SELECT array(1, 2) array, array(1) date, array(2) double, 0 end, 0 case, 1 `a[1:2]`, 0 unnest");
    }
  }

  @Test
  void theStockSessionLacksTheExtension() {
    assertThatThrownBy(() -> stock.sql("SELECT ARRAY[1, 2]")).isInstanceOf(AnalysisException.class);
  }

  @ParameterizedTest
  @MethodSource("corpus")
  void plansAreEqual(String release, String sql) {
    assumeTrue(stock.version().compareTo(release) >= 0, "needs Spark " + release);

    assertThat(plan(extended, sql)).as(sql).isEqualTo(plan(stock, sql));
  }

  /** A line that starts with a release, as in "4.1: SELECT", needs that release. */
  static List<String[]> corpus() throws IOException {
    try (InputStream in = StockSqlTest.class.getResourceAsStream("/stock-queries.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(
              line ->
                  line.matches("\\d\\.\\d: .*") ? line.split(": ", 2) : new String[] {"3.5", line})
          .toList();
    }
  }

  private static String plan(SparkSession spark, String sql) {
    SparkSession.setActiveSession(spark);
    try {
      Object plan;
      if (!sql.startsWith("SELECT") && !sql.startsWith("WITH")) {
        plan = spark.sessionState().sqlParser().parsePlan(sql);
      } else {
        boolean bound = PARAMETERS.keySet().stream().anyMatch(name -> sql.contains(":" + name));
        plan = (bound ? spark.sql(sql, PARAMETERS) : spark.sql(sql)).queryExecution().analyzed();
      }
      return plan.toString().replaceAll("#\\d+|(?<=CTERelation[DR]ef )\\d+", "");
    } catch (AnalysisException e) {
      throw new AssertionError(e);
    } finally {
      SparkSession.setActiveSession(TestSpark.session());
    }
  }
}
