package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.udfs.internal.fold.Counts;
import io.github.ndarrayspark.udfs.internal.fold.Extremes;
import io.github.ndarrayspark.udfs.internal.fold.Fold;
import io.github.ndarrayspark.udfs.internal.fold.Moments;
import io.github.ndarrayspark.udfs.internal.fold.Pairs;
import io.github.ndarrayspark.udfs.internal.fold.Totals;
import io.github.ndarrayspark.udfs.internal.numeric.Fusion;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * Lowers the common {@link Fold}s. Each does its fold's arithmetic in its fold's order, so answers
 * agree to the bit, and reductions over the first levels of one array share their partial sums.
 */
final class Folds {
  /** Takes a fold's elements, and for a fold of pairs their partners, which are NULL together. */
  @FunctionalInterface
  private interface Rule {
    Node apply(Folds folds, List<Node> xs, List<Node> ys);
  }

  private static final Map<Class<? extends Fold>, Rule> RULES =
      Map.ofEntries(
          rule(Totals.Sum.class, (f, x, y) -> f.sum(x)),
          rule(Totals.CheckedSum.class, (f, x, y) -> f.sum(x)),
          rule(Totals.WrappingSum.class, (f, x, y) -> f.sum(x)),
          rule(Totals.SumOfSquares.class, (f, x, y) -> f.sum(f.products(x, x))),
          rule(Totals.Mean.class, (f, x, y) -> f.ratio(f.total(x), f.number(x))),
          rule(Counts.Count.class, (f, x, y) -> f.count(x)),
          rule(Extremes.Min.class, (f, x, y) -> f.graph.extreme(x, true)),
          rule(Extremes.Max.class, (f, x, y) -> f.graph.extreme(x, false)),
          rule(Moments.SampleVariance.class, (f, x, y) -> f.variance(x, 1)),
          rule(Moments.PopulationVariance.class, (f, x, y) -> f.variance(x, 0)),
          rule(Moments.SampleDeviation.class, (f, x, y) -> f.root(f.variance(x, 1))),
          rule(Moments.PopulationDeviation.class, (f, x, y) -> f.root(f.variance(x, 0))),
          rule(Pairs.Dot.class, (f, x, y) -> f.sum(f.products(x, y))),
          rule(
              Pairs.WeightedMean.class,
              (f, x, y) -> f.ratio(f.total(f.products(x, y)), f.total(y))),
          rule(Pairs.SampleCovariance.class, (f, x, y) -> f.covariance(x, y, 1)),
          rule(Pairs.PopulationCovariance.class, (f, x, y) -> f.covariance(x, y, 0)),
          rule(Pairs.Slope.class, Folds::slope),
          rule(Pairs.Correlation.class, Folds::correlation));

  /** Sums in which a NULL element counts as zero, so that only no elements give NULL. */
  private static final Set<Class<? extends Fold>> SUMS_OF_ZEROS =
      Set.of(Fusion.DoubleSum.class, Fusion.CheckedSum.class, Fusion.WrappingSum.class);

  private final Graph graph;

  Folds(Graph graph) {
    this.graph = graph;
  }

  static boolean knows(Class<? extends Fold> fold) {
    return RULES.containsKey(fold) || SUMS_OF_ZEROS.contains(fold);
  }

  /**
   * Folds at least one element, or as many pairs.
   *
   * @param isFilled whether the row has any element, NULL or not
   */
  Node fold(Class<? extends Fold> fold, List<Node> xs, List<Node> ys, Node isFilled) {
    if (SUMS_OF_ZEROS.contains(fold)) {
      return graph.onlyIf(isFilled, total(xs));
    }
    return ys == null
        ? RULES.get(fold).apply(this, xs, null)
        : RULES.get(fold).apply(this, paired(xs, ys), paired(ys, xs));
  }

  private static Map.Entry<Class<? extends Fold>, Rule> rule(
      Class<? extends Fold> fold, Rule rule) {
    return Map.entry(fold, rule);
  }

  private List<Node> paired(List<Node> own, List<Node> others) {
    return zip(own, others, (mine, other) -> graph.onlyIf(graph.isPresent(other), mine));
  }

  private List<Node> products(List<Node> xs, List<Node> ys) {
    return zip(xs, ys, graph::multiply);
  }

  private Node total(List<Node> terms) {
    Node zero = graph.zero(terms.get(0).isFloating());
    return terms.stream().map(term -> graph.coalesce(term, zero)).reduce(zero, graph::add);
  }

  private Node count(List<Node> terms) {
    return total(terms.stream().map(graph::isPresent).toList());
  }

  private Node number(List<Node> terms) {
    return graph.toDouble(count(terms));
  }

  private Node sum(List<Node> terms) {
    return graph.onlyIf(graph.less(graph.constant(0L), count(terms)), total(terms));
  }

  private Node ratio(Node dividend, Node divisor) {
    return graph.quotient(dividend, divisor, false);
  }

  private Node root(Node value) {
    return graph.floats(Floats.SQRT, value);
  }

  /** Distances from the first value. */
  private List<Node> offsets(List<Node> xs) {
    Node origin = xs.stream().reduce(graph::coalesce).orElseThrow();
    return xs.stream().map(x -> graph.subtract(x, origin)).toList();
  }

  private Node variance(List<Node> xs, double lost) {
    List<Node> offsets = offsets(xs);
    Node sum = total(offsets);
    Node number = number(xs);
    Node zero = graph.constant(0.0);
    Node squares =
        graph.subtract(total(products(offsets, offsets)), ratio(graph.multiply(sum, sum), number));
    return ratio(
        graph.choose(graph.less(squares, zero), zero, squares),
        graph.subtract(number, graph.constant(lost)));
  }

  /** The sum of products around the means, times the count. */
  private Node comoment(List<Node> xs, List<Node> ys) {
    List<Node> dx = offsets(xs);
    List<Node> dy = offsets(ys);
    return graph.subtract(
        graph.multiply(number(xs), total(products(dx, dy))), graph.multiply(total(dx), total(dy)));
  }

  private Node covariance(List<Node> xs, List<Node> ys, double lost) {
    Node number = number(xs);
    return ratio(
        comoment(xs, ys), graph.multiply(number, graph.subtract(number, graph.constant(lost))));
  }

  private Node slope(List<Node> xs, List<Node> ys) {
    Node spread = comoment(ys, ys);
    return graph.onlyIf(graph.less(graph.constant(0.0), spread), ratio(comoment(xs, ys), spread));
  }

  private Node correlation(List<Node> xs, List<Node> ys) {
    Node xy = comoment(xs, ys);
    return graph.strict(
        Conversions.CORRELATION, xy.traits.nullable(true), xy, comoment(xs, xs), comoment(ys, ys));
  }

  private static List<Node> zip(List<Node> xs, List<Node> ys, BinaryOperator<Node> combine) {
    return IntStream.range(0, xs.size())
        .mapToObj(i -> combine.apply(xs.get(i), ys.get(i)))
        .toList();
  }
}
