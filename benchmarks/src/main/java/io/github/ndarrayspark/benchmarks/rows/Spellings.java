package io.github.ndarrayspark.benchmarks.rows;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The ways to write each row function in stock Spark. They may assume that no element is NULL. */
final class Spellings {
  /**
   * One computation.
   *
   * @param anyDepth stock spellings, by name, that work on arrays of any length
   * @param unrolled the stock spelling with one term for each of the ten levels
   */
  record Work(String name, String ours, Map<String, String> anyDepth, String unrolled) {}

  private static final String SUM_OF_SIZES = "aggregate(qty, 0L, (s, q) -> s + q)";

  private Spellings() {}

  static Work sum() {
    return new Work(
        "rowSum",
        "rowSum(bid)",
        Map.of("aggregate", "aggregate(bid, 0D, (s, p) -> s + p)"),
        unrolled("$p"));
  }

  static Work weightedMean() {
    Map<String, String> ways = new LinkedHashMap<>();
    sums("$p * $q").forEach((name, sum) -> ways.put(name, sum + " / " + SUM_OF_SIZES));
    return new Work(
        "rowWavg", "rowWavg(bid, qty)", ways, unrolled("$p * $q") + " / " + unrolled("$q"));
  }

  static Work factor() {
    String term = "if($p >= last, $p * $q, 0D)";
    return new Work(
        "First factor", "rowSum(bid * qty * (bid >= last))", sums(term), unrolled(term));
  }

  /** Around the first level, as ours is: raw sums of squares would not give the same answer. */
  static Work correlation() {
    String x = "($p - bid[0])";
    String y = "double($q - qty[0])";
    List<String> terms = List.of(x, y, x + " * " + x, y + " * " + y, x + " * " + y);
    StringJoiner zeros = new StringJoiner(", ", "struct(", ")");
    StringJoiner step = new StringJoiner(", ", "struct(", ")");
    List<String> fields = new ArrayList<>();
    for (String term : terms) {
      String field = "f" + fields.size();
      fields.add("s." + field);
      zeros.add("0D AS " + field);
      step.add("s." + field + " + " + at(term, "bid[i]", "qty[i]") + " AS " + field);
    }
    Map<String, String> ways = new LinkedHashMap<>();
    for (String way : sums(x).keySet()) {
      ways.put(way, pearson("size(bid)", terms.stream().map(term -> sums(term).get(way)).toList()));
    }
    ways.put(
        "aggregate of a struct",
        "aggregate(sequence(0, size(bid) - 1), %s, (s, i) -> %s, s -> %s)"
            .formatted(zeros, step, pearson("size(bid)", fields)));
    return new Work(
        "rowCorr",
        "rowCorr(bid, qty)",
        ways,
        pearson(Integer.toString(Books.LEVELS), terms.stream().map(Spellings::unrolled).toList()));
  }

  /** Takes the sums of x, y, xx, yy and xy. */
  private static String pearson(String count, List<String> sums) {
    return "try_divide(%6$s * %5$s - %1$s * %2$s, sqrt((%6$s * %3$s - pow(%1$s, 2)) * (%6$s * %4$s - pow(%2$s, 2))))"
        .formatted(sums.get(0), sums.get(1), sums.get(2), sums.get(3), sums.get(4), count);
  }

  /** The ways to add up a term in the price {@code $p} and the size {@code $q} over all levels. */
  private static Map<String, String> sums(String term) {
    Map<String, String> ways = new LinkedHashMap<>();
    ways.put(
        "zip_with",
        "aggregate(zip_with(bid, qty, (p, q) -> %s), 0D, (s, t) -> s + t)"
            .formatted(at(term, "p", "q")));
    ways.put(
        "transform",
        "aggregate(transform(bid, (p, i) -> %s), 0D, (s, t) -> s + t)"
            .formatted(at(term, "p", "qty[i]")));
    ways.put(
        "aggregate over positions",
        "aggregate(sequence(0, size(bid) - 1), 0D, (s, i) -> s + %s)"
            .formatted(at(term, "bid[i]", "qty[i]")));
    return ways;
  }

  private static String unrolled(String term) {
    return IntStream.range(0, Books.LEVELS)
        .mapToObj(level -> at(term, "bid[" + level + "]", "qty[" + level + "]"))
        .collect(Collectors.joining(" + ", "(", ")"));
  }

  private static String at(String term, String price, String size) {
    return term.replace("$p", price).replace("$q", size);
  }
}
