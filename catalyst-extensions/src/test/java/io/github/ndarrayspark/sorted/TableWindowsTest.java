package io.github.ndarrayspark.sorted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Windows and bars in a table's own order, against Spark's after a shuffle and a sort. */
class TableWindowsTest {
  private static final double TOLERANCE = 1e-9;
  private static final String IN_ORDER = "PARTITION BY sym ORDER BY t, id";
  private static final String WITH_TIES = "PARTITION BY sym ORDER BY t";

  /** These do not depend on the order of ties. */
  private static final List<String> AGGREGATES =
      List.of(
          "count(*)",
          "count(x)",
          "count(note)",
          "sum(x)",
          "sum(n)",
          "avg(n)",
          "avg(f)",
          "min(x)",
          "max(x)",
          "min(t)",
          "max(f)",
          "stddev(x)",
          "stddev_pop(n)",
          "var_samp(f)",
          "var_pop(x)",
          "covar_samp(x, n)",
          "covar_pop(f, n)",
          "avg(rowWavg(bid, qty))",
          "sum(CAST(n AS DECIMAL(5, 2)))",
          "max(CAST(f AS DECIMAL(5, 2)))",
          "sum(qty)",
          "avg(bid)",
          "stddev(qty)",
          "array_elem_max(bid)");

  private static final List<String> ENDS =
      List.of("first(x)", "last(n)", "first(n, true)", "last(x, true)");
  private static final List<String> OFFSETS =
      List.of(
          "lag(x)",
          "lead(n, 3)",
          "lag(note, 2, 'none')",
          "lag(bid)",
          "lead(qty, 40)",
          "lag(x, 0)",
          "lag(qty, 1, qty)",
          "lead(f, 2, x)",
          "lag(sym, 1000)",
          "row_number()",
          "ema(x, 0.1)",
          "ema(qty, 0.5)");

  private static SparkSession spark;

  @BeforeAll
  static void writeBooks() {
    spark = RandomBooks.session(1, 4, 250, 16);
    spark.conf().set("spark.sql.files.maxPartitionBytes", "40k");
  }

  @Test
  void randomWindowsEqualSparks() {
    for (int seed = 0; seed < Integer.getInteger("windows.seeds", 3); seed++) {
      Random random = new Random(seed);
      SparkSession session =
          seed == 0
              ? spark
              : RandomBooks.session(seed, 1 + random.nextInt(4), 200, 4 << random.nextInt(7));
      if (seed % 2 == 1) {
        session.conf().set("spark.ndarray.engine.operatorMemory", "1k");
      }
      List<String> calls = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        calls.add(over(pick(random, AGGREGATES), IN_ORDER + frame(random, "ROWS", "%d")));
        calls.add(
            over(
                pick(random, AGGREGATES),
                WITH_TIES + frame(random, "RANGE", "INTERVAL %d0 MINUTES")));
      }
      ENDS.forEach(end -> calls.add(over(end, IN_ORDER + frame(random, "ROWS", "%d"))));
      OFFSETS.forEach(offset -> calls.add(over(offset, IN_ORDER)));
      assertInOrder(session, "SELECT id, %s FROM books".formatted(String.join(", ", calls)));
    }
  }

  @Test
  void peersAndWholePartitionsEqualSparks() {
    List<String> calls = new ArrayList<>();
    for (String aggregate : AGGREGATES) {
      calls.add(over(aggregate, WITH_TIES));
      calls.add(over(aggregate, "PARTITION BY sym"));
    }
    calls.add(over("rank()", WITH_TIES));
    calls.add(over("dense_rank()", WITH_TIES));
    calls.add(over("corr(f, id)", IN_ORDER + " ROWS BETWEEN 20 PRECEDING AND 20 FOLLOWING"));
    assertInOrder(
        spark, "SELECT id, %s FROM books WHERE id %% 7 > 0".formatted(String.join(", ", calls)));
  }

  @Test
  void daysSecondsAndOneSymbolKeepTheOrder() {
    assertInOrder(
        spark,
        """
        SELECT id, sum(n) OVER (PARTITION BY sym, to_date(t) ORDER BY t),
          max(x) OVER (PARTITION BY sym ORDER BY CAST(t AS LONG) RANGE 3600 PRECEDING)
        FROM books""");
    assertInOrder(spark, "SELECT id, lag(bid) OVER (ORDER BY t, id) FROM books WHERE sym = 'AB'");
  }

  @Test
  void factorsOfWindowsOfFactorsEqualSparks() {
    assertInOrder(
        spark,
        """
        SELECT id, bid, flow, avg(flow) OVER (%1$s ROWS 9 PRECEDING) FROM (
          SELECT *, rowSum(nd_ge(bid, lag(bid) OVER w) * qty - lag(qty) OVER w) AS flow
          FROM books WHERE size(bid) = 5 AND size(qty) = 5 WINDOW w AS (%1$s))
        WHERE id %% 3 > 0 ORDER BY sym, t"""
            .formatted(IN_ORDER));
  }

  @Test
  void otherWindowFunctionsNeedNoShuffleEither() {
    String plan =
        Twins.assertSame(
            spark,
            "SELECT id, ntile(3) OVER w, lag(x) OVER w, max(note) OVER w FROM books WINDOW w AS (%s)"
                .formatted(IN_ORDER),
            0);
    assertThat(plan).contains("Window(1)", "Window [").doesNotContain("Exchange", "Sort ");
    plan =
        Twins.assertSame(
            spark,
            "SELECT * FROM (SELECT id, rank() OVER (PARTITION BY sym ORDER BY t DESC) r FROM books) WHERE r < 4",
            0);
    assertThat(plan).doesNotContain("Exchange");
  }

  @Test
  void barsNeedNoShuffle() {
    String plan =
        Twins.assertSame(
            spark,
            """
            SELECT concat_ws('/', sym IS NULL, sym, window.start), count(*), sum(n), avg(x), stddev(f),
              min_by(x, id), max(rowWavg(bid, qty)), count(x) FILTER (WHERE n > 0)
            FROM books GROUP BY sym, window(t, '2 hours')"""
                .replace("sym IS NULL", "string(sym IS NULL)"),
            TOLERANCE);
    assertThat(plan).contains("Aggregate(7)").doesNotContain("Exchange");
    plan =
        Twins.assertSame(
            spark, "SELECT sym, median(n), count(DISTINCT note) FROM books GROUP BY sym", 0);
    assertThat(plan).doesNotContain("Exchange");
  }

  @Test
  void aHugeValueOrANanLeavesNoTraceInLaterFrames() {
    SparkSession session = TestSpark.newSession();
    session.sql(
        """
        CREATE TABLE ndarray.default.ticks USING ndarray OPTIONS (sort_columns 'sym,t') AS
        SELECT 'A' sym, id t, CASE id WHEN 3 THEN 1e300 WHEN 5 THEN double('NaN') ELSE 0.25D END x,
          if(id < 2, 9223372036854775807, 1) n
        FROM range(20000)""");
    assertThat(
            TestSpark.rows(
                session,
                """
                SELECT DISTINCT a, s, m FROM (
                  SELECT t, avg(x) OVER w a, stddev(x) OVER w s, max(x) OVER w m FROM ticks
                  WINDOW w AS (PARTITION BY sym ORDER BY t ROWS 9000 PRECEDING))
                WHERE t > 9005"""))
        .containsExactly("0.25 | 0.0 | 0.25");
    assertThatThrownBy(
            () ->
                TestSpark.rows(
                    session,
                    "SELECT sum(n) OVER (PARTITION BY sym ORDER BY t ROWS 1 PRECEDING) FROM ticks"))
        .hasMessageContaining("ARITHMETIC_OVERFLOW");
  }

  private static void assertInOrder(SparkSession session, String sql) {
    assertThat(Twins.assertSame(session, sql, TOLERANCE))
        .contains("OrderedScan")
        .doesNotContain("Exchange", "Sort ", "Window [");
  }

  private static String over(String function, String window) {
    return function + " OVER (" + window + ")";
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String frame(Random random, String kind, String distance) {
    int lower = random.nextInt(4) == 0 ? random.nextInt(-3, 4) : -random.nextInt(60);
    int upper = random.nextBoolean() ? Math.max(0, lower) : lower + random.nextInt(50);
    String start = random.nextInt(4) == 0 ? "UNBOUNDED PRECEDING" : bound(lower, distance);
    return " %s BETWEEN %s AND %s".formatted(kind, start, bound(upper, distance));
  }

  private static String bound(int offset, String distance) {
    String direction = offset < 0 ? " PRECEDING" : " FOLLOWING";
    return offset == 0 ? "CURRENT ROW" : distance.formatted(Math.abs(offset)) + direction;
  }
}
