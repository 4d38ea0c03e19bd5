package io.github.ndarrayspark.benchmarks.parser;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.execution.SparkSqlParser;

/** What the added syntax costs in parse time: on SQL without it, and as statements grow. */
public final class ParserSuite implements Suite {
  private static final String REPORT =
      """
      WITH recent AS (
        SELECT o.customer, sum(l.price * (1 - l.discount)) AS revenue, count(DISTINCT o.id) AS orders
        FROM orders o JOIN lines l ON l.order_id = o.id
        WHERE o.placed >= DATE '2024-01-01' AND l.mode IN ('AIR', 'RAIL') -- not by ship
        GROUP BY o.customer HAVING count(*) > 3)
      SELECT c.name, %s, rank() OVER (PARTITION BY c.region ORDER BY r.revenue DESC) AS place
      FROM customers c LEFT JOIN recent r ON r.customer = c.id ORDER BY place LIMIT 100
      """;

  @Override
  public void run(Bench bench) throws Exception {
    ParserInterface ours = bench.spark().sessionState().sqlParser();
    ParserInterface stock = new SparkSqlParser();
    Map<String, String> statements = new LinkedHashMap<>();
    statements.put("a one-line query", "SELECT a, b + 1 FROM t WHERE c = 'x'");
    statements.put("a report", REPORT.formatted("CASE WHEN r.orders > 9 THEN 'often' END"));
    statements.put(
        "a report with Spark's subscripts",
        REPORT.formatted("c.tags['a:b'], split(c.phone, '[-,]')[c.n - 1]"));
    for (var statement : statements.entrySet()) {
      String sql = statement.getValue();
      int times = (bench.quick() ? 20_000 : 200_000) / sql.length();
      Race race =
          bench
              .race("parse " + statement.getKey() + " " + times + " times")
              .ours(() -> parse(ours, sql, times))
              .peer("stock parser", () -> parse(stock, sql, times));
      report(bench, race, 1.1);
    }

    // Equal amounts of text take equal time if growth is linear.
    int columns = bench.quick() ? 20 : 100;
    String small = wide(columns);
    String large = wide(16 * columns);
    report(
        bench,
        bench
            .race("parse one statement of " + 16 * columns + " array expressions")
            .ours(() -> parse(ours, large, 1))
            .peer("16 statements of " + columns, () -> parse(ours, small, 16)),
        1.5);
  }

  private static void report(Bench bench, Race race, double ceiling) throws Exception {
    Result times = race.rounds(bench.quick() ? 1 : 15, bench.quick() ? 3 : 21).measure().get(0);
    bench.report(
        new Result(
            times.work(),
            times.ours(),
            times.peerName(),
            times.peer(),
            Result.Sense.SHARE,
            ceiling));
  }

  private static String wide(int columns) {
    return "SELECT "
        + String.join(
            ",\n", Collections.nCopies(columns, "a[i, lo:hi] * CAST(ARRAY[[1, 2]] AS DOUBLE[][])"));
  }

  private static String parse(ParserInterface parser, String sql, int times) throws Exception {
    String root = "";
    for (int i = 0; i < times; i++) {
      root = parser.parsePlan(sql).nodeName();
    }
    return root;
  }
}
