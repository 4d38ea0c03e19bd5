package io.github.ndarrayspark.benchmarks.rows;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The workloads of {@link FactorSuite}. benchmarks/python/factors.py spells them for the peers. */
enum Factors {
  WAVG("One rowWavg", List.of("rowWavg(bid, bid_qty)")),
  FLOW("Order flow over ten levels", List.of(flow(""))),
  MOVING(
      "Moving average of the imbalance over 200 rows", List.of(moving("avg", imbalance(""), 200))),
  SLICES(
      "18 rowWavg over slices",
      Stream.of("bid", "ask")
          .flatMap(side -> depths(2).map(depth -> weighted(side, top(depth))))
          .toList()),
  HUNDRED("100 factors", depths(1).flatMap(Factors::ofDepth).toList()),
  RANGE(
      "Moving average of the imbalance over five minutes",
      List.of(over("avg", imbalance(""), "RANGE INTERVAL 5 MINUTES"))),
  BARS(
      "Minute bars of a weighted price",
      Stream.of("min_by(%s, time)", "max(%s)", "min(%s)", "max_by(%s, time)")
          .map(bar -> bar.formatted(weighted("bid", "")))
          .toList());

  private static final String WINDOW = "PARTITION BY symbol ORDER BY time";

  private final String title;
  private final String values;
  private final int count;

  Factors(String title, List<String> factors) {
    this.title = title;
    this.count = factors.size();
    this.values = listed(count, i -> factors.get(i) + " AS f" + i);
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String title() {
    return title;
  }

  /** The query of each factor's sum. */
  String sql(String table) {
    return "SELECT %s FROM (SELECT %s FROM %s %s)"
        .formatted(
            listed(count, i -> "sum(f" + i + ")"),
            values,
            table,
            this == BARS
                ? "GROUP BY symbol, window(time, '1 minute')"
                : "WINDOW w AS (" + WINDOW + ")");
  }

  private static String listed(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }

  private static Stream<Integer> depths(int least) {
    return IntStream.rangeClosed(least, Books.LEVELS).boxed();
  }

  private static Stream<String> ofDepth(int depth) {
    String top = top(depth);
    String mid = "((bid[0] + ask[0]) / 2)";
    return Stream.of(
        weighted("bid", top),
        weighted("ask", top),
        imbalance(top),
        flow(top),
        "ln(rowSum(bid_qty@) / rowSum(ask_qty@))".replace("@", top),
        "rowMax(bid_qty@) / rowSum(bid_qty@)".replace("@", top),
        "%s / lag(%s, %d) OVER w - 1".formatted(mid, mid, depth),
        moving("avg", imbalance(top), 20 * depth),
        moving("stddev", imbalance(top), 20 * depth),
        moving("max", "ask[%d] - bid[%d]".formatted(depth - 1, depth - 1), 20 * depth));
  }

  private static String top(int depth) {
    return "[0:" + depth + "]";
  }

  private static String weighted(String side, String top) {
    return "rowWavg(%s%s, %s_qty%s)".formatted(side, top, side, top);
  }

  private static String imbalance(String top) {
    return "(rowSum(bid_qty@) - rowSum(ask_qty@)) / (rowSum(bid_qty@) + rowSum(ask_qty@))"
        .replace("@", top);
  }

  private static String flow(String top) {
    return ("rowSum(nd_ge(bid@, (lag(bid) OVER w)@) * bid_qty@"
            + " - nd_le(bid@, (lag(bid) OVER w)@) * (lag(bid_qty) OVER w)@)")
        .replace("@", top);
  }

  private static String moving(String function, String value, int rows) {
    return over(function, value, "ROWS " + (rows - 1));
  }

  private static String over(String function, String value, String reach) {
    return "%s(%s) OVER (%s %s PRECEDING)".formatted(function, value, WINDOW, reach);
  }
}
