package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.udfs.internal.fold.Counts;
import io.github.ndarrayspark.udfs.internal.fold.Extremes;
import io.github.ndarrayspark.udfs.internal.fold.Fold;
import io.github.ndarrayspark.udfs.internal.fold.Moments;
import io.github.ndarrayspark.udfs.internal.fold.PairFolds;
import io.github.ndarrayspark.udfs.internal.fold.TotalFolds;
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
    RowValue apply(Folds folds, List<RowValue> xs, List<RowValue> ys);
  }

  private static final Map<Class<? extends Fold>, Rule> RULES =
      Map.ofEntries(
          rule(TotalFolds.Sum.class, (f, x, y) -> f.sum(x)),
          rule(TotalFolds.CheckedSum.class, (f, x, y) -> f.sum(x)),
          rule(TotalFolds.WrappingSum.class, (f, x, y) -> f.sum(x)),
          rule(TotalFolds.SumOfSquares.class, (f, x, y) -> f.sum(f.products(x, x))),
          rule(TotalFolds.Mean.class, (f, x, y) -> f.ratio(f.total(x), f.number(x))),
          rule(Counts.Count.class, (f, x, y) -> f.count(x)),
          rule(Extremes.Min.class, (f, x, y) -> f.graph.extreme(x, true)),
          rule(Extremes.Max.class, (f, x, y) -> f.graph.extreme(x, false)),
          rule(Moments.SampleVariance.class, (f, x, y) -> f.variance(x, 1)),
          rule(Moments.PopulationVariance.class, (f, x, y) -> f.variance(x, 0)),
          rule(Moments.SampleDeviation.class, (f, x, y) -> f.root(f.variance(x, 1))),
          rule(Moments.PopulationDeviation.class, (f, x, y) -> f.root(f.variance(x, 0))),
          rule(PairFolds.Dot.class, (f, x, y) -> f.sum(f.products(x, y))),
          rule(
              PairFolds.WeightedMean.class,
              (f, x, y) -> f.ratio(f.total(f.products(x, y)), f.total(y))),
          rule(PairFolds.SampleCovariance.class, (f, x, y) -> f.covariance(x, y, 1)),
          rule(PairFolds.PopulationCovariance.class, (f, x, y) -> f.covariance(x, y, 0)),
          rule(PairFolds.Slope.class, Folds::slope),
          rule(PairFolds.Correlation.class, Folds::correlation));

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
  RowValue fold(
      Class<? extends Fold> fold, List<RowValue> xs, List<RowValue> ys, RowValue isFilled) {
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

  private List<RowValue> paired(List<RowValue> own, List<RowValue> others) {
    return zip(own, others, (mine, other) -> graph.onlyIf(graph.isPresent(other), mine));
  }

  private List<RowValue> products(List<RowValue> xs, List<RowValue> ys) {
    return zip(xs, ys, graph::multiply);
  }

  private RowValue total(List<RowValue> terms) {
    RowValue zero = graph.zero(terms.get(0).isFloating());
    return terms.stream().map(term -> graph.coalesce(term, zero)).reduce(zero, graph::add);
  }

  private RowValue count(List<RowValue> terms) {
    return total(terms.stream().map(graph::isPresent).toList());
  }

  private RowValue number(List<RowValue> terms) {
    return graph.toDouble(count(terms));
  }

  private RowValue sum(List<RowValue> terms) {
    return graph.onlyIf(graph.less(graph.constant(0L), count(terms)), total(terms));
  }

  private RowValue ratio(RowValue dividend, RowValue divisor) {
    return graph.quotient(dividend, divisor, false);
  }

  private RowValue root(RowValue value) {
    return graph.floats(Floats.SQRT, value);
  }

  /** Distances from the first value. */
  private List<RowValue> offsets(List<RowValue> xs) {
    RowValue origin = xs.stream().reduce(graph::coalesce).orElseThrow();
    return xs.stream().map(x -> graph.subtract(x, origin)).toList();
  }

  private RowValue variance(List<RowValue> xs, double lost) {
    List<RowValue> offsets = offsets(xs);
    RowValue sum = total(offsets);
    RowValue number = number(xs);
    RowValue zero = graph.constant(0.0);
    RowValue squares =
        graph.subtract(total(products(offsets, offsets)), ratio(graph.multiply(sum, sum), number));
    return ratio(
        graph.choose(graph.less(squares, zero), zero, squares),
        graph.subtract(number, graph.constant(lost)));
  }

  /** The sum of products around the means, times the count. */
  private RowValue comoment(List<RowValue> xs, List<RowValue> ys) {
    List<RowValue> dx = offsets(xs);
    List<RowValue> dy = offsets(ys);
    return graph.subtract(
        graph.multiply(number(xs), total(products(dx, dy))), graph.multiply(total(dx), total(dy)));
  }

  private RowValue covariance(List<RowValue> xs, List<RowValue> ys, double lost) {
    RowValue number = number(xs);
    return ratio(
        comoment(xs, ys), graph.multiply(number, graph.subtract(number, graph.constant(lost))));
  }

  private RowValue slope(List<RowValue> xs, List<RowValue> ys) {
    RowValue spread = comoment(ys, ys);
    return graph.onlyIf(graph.less(graph.constant(0.0), spread), ratio(comoment(xs, ys), spread));
  }

  private RowValue correlation(List<RowValue> xs, List<RowValue> ys) {
    RowValue xy = comoment(xs, ys);
    return graph.strict(
        Conversions.CORRELATION, xy.traits.nullable(true), xy, comoment(xs, xs), comoment(ys, ys));
  }

  private static List<RowValue> zip(
      List<RowValue> xs, List<RowValue> ys, BinaryOperator<RowValue> combine) {
    return IntStream.range(0, xs.size())
        .mapToObj(i -> combine.apply(xs.get(i), ys.get(i)))
        .toList();
  }
}
