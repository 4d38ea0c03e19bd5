package io.github.ndarrayspark.benchmarks;

import java.util.Arrays;
import java.util.Locale;

/** The median of some samples, and their range. */
public record Measure(double median, double min, double max, String unit) {
  public static Measure of(double[] samples, String unit) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    return new Measure(
        (sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[0], sorted[count - 1], unit);
  }

  /** A quantity that does not vary from run to run. */
  public static Measure exactly(double value, String unit) {
    return new Measure(value, value, value, unit);
  }

  @Override
  public String toString() {
    String text = show(median) + " " + unit;
    return min == max ? text : text + " (" + show(min) + " to " + show(max) + ")";
  }

  static String show(double value) {
    String format = value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f";
    return String.format(Locale.ROOT, format, value);
  }
}
