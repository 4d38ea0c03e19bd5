package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Compares and unites the labels that different files give a dimension. */
public final class LabelSets {
  /**
   * The share of the largest label by which rounding to FLOAT, and sums in it, may move another.
   */
  private static final double NOISE = 2e-6;

  private static final double MAX_NOISE_IN_STEPS = 0.05;

  private LabelSets() {}

  /** The first position at which labels differ by more than noise, or -1. */
  public static int difference(Vector left, Vector right) {
    if (left.length() != right.length()) {
      return 0;
    }
    double noise = Math.min(noise(left), noise(right));
    for (int i = 0; i < left.length(); i++) {
      boolean same =
          (left.type().isFloating() || !left.type().equals(right.type()))
              ? number(left, i) == number(right, i)
                  || Math.abs(number(left, i) - number(right, i)) <= noise
              : Values.compare(left, i, right, i) == 0;
      if (!same) {
        return i;
      }
    }
    return -1;
  }

  /** Whether numbers lie in ranges that do not meet, or other labels are all different. */
  static boolean areApart(Vector left, Vector right) {
    if (!left.type().isFloating() && !left.type().isInteger()) {
      return SourceAxis.canLabel(Vectors.concat(List.of(left, right)));
    }
    DoubleSummaryStatistics one = numbers(left).summaryStatistics();
    DoubleSummaryStatistics other = numbers(right).summaryStatistics();
    double gap = Math.max(one.getMin() - other.getMax(), other.getMin() - one.getMax());
    return gap > Math.min(noise(left), noise(right));
  }

  /** Each label once: ascending or descending if all parts are, and otherwise part by part. */
  static Vector union(List<Vector> parts) {
    Vector all =
        Vectors.concat(parts.stream().sorted((a, b) -> Values.compare(a, 0, b, 0)).toList());
    Comparator<Integer> ascending = (i, j) -> Values.compare(all, i, all, j);
    Comparator<Integer> order = Comparator.naturalOrder();
    if (parts.stream().allMatch(part -> runs(part, 1))) {
      order = ascending;
    } else if (parts.stream().allMatch(part -> runs(part, -1))) {
      order = ascending.reversed();
    }
    Set<Object> seen = new HashSet<>();
    return all.take(
        IntStream.range(0, all.length())
            .filter(i -> seen.add(Values.identity(all, i)))
            .boxed()
            .sorted(order)
            .mapToInt(i -> i)
            .toArray());
  }

  private static boolean runs(Vector labels, int direction) {
    return IntStream.range(1, labels.length())
        .allMatch(i -> Integer.signum(Values.compare(labels, i, labels, i - 1)) == direction);
  }

  /**
   * The label among the known that each given one means, where they differ by no more than noise.
   */
  public static Map<Double, Double> corrections(Vector given, Vector known) {
    double noise = Math.min(noise(given), noise(known));
    TreeSet<Double> labels = numbers(known).boxed().collect(Collectors.toCollection(TreeSet::new));
    Map<Double, Double> meant = new HashMap<>();
    numbers(given)
        .filter(label -> !labels.contains(label))
        .forEach(
            label ->
                labels.subSet(label - noise, true, label + noise, true).stream()
                    .findFirst()
                    .ifPresent(near -> meant.put(label, near)));
    return meant;
  }

  private static double noise(Vector labels) {
    if (!labels.type().isFloating()) {
      return 0;
    }
    double largest = numbers(labels).map(Math::abs).filter(Double::isFinite).max().orElse(0);
    return IntStream.range(1, labels.length())
        .mapToDouble(i -> MAX_NOISE_IN_STEPS * Math.abs(number(labels, i) - number(labels, i - 1)))
        .reduce(NOISE * largest, Math::min);
  }

  private static DoubleStream numbers(Vector labels) {
    return IntStream.range(0, labels.length()).mapToDouble(i -> number(labels, i));
  }

  private static double number(Vector labels, int index) {
    return ((Number) labels.get(index)).doubleValue();
  }
}
