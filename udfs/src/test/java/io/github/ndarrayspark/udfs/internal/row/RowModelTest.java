package io.github.ndarrayspark.udfs.internal.row;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.ndarrayspark.udfs.Sql;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

/** Compares the row functions on random rows with their textbook definitions. */
class RowModelTest {
  private static final MathContext PRECISION = new MathContext(60);

  private record Sample(List<Double> x, List<Double> y) {
    /** The positions where both have a value. */
    Sample paired() {
      List<Integer> both =
          IntStream.range(0, x.size())
              .filter(i -> x.get(i) != null && y.get(i) != null)
              .boxed()
              .toList();
      return new Sample(both.stream().map(x::get).toList(), both.stream().map(y::get).toList());
    }

    List<Double> values() {
      return x.stream().filter(Objects::nonNull).toList();
    }

    double total(DoubleBinaryOperator term) {
      Sample pairs = paired();
      return pairs.x.isEmpty()
          ? Double.NaN
          : IntStream.range(0, pairs.x.size())
              .mapToDouble(i -> term.applyAsDouble(pairs.x.get(i), pairs.y.get(i)))
              .sum();
    }
  }

  @Test
  void momentsStayAccurateForPricesNearOneBillion() {
    Map<String, Function<Sample, Object>> models = new LinkedHashMap<>();
    models.put("rowVar(x)", s -> central(s.values(), 2) / (s.values().size() - 1));
    models.put("rowVarp(x)", s -> moment(s, 2));
    models.put("rowStd(x)", s -> Math.sqrt(central(s.values(), 2) / (s.values().size() - 1)));
    models.put("rowSkew(x)", RowModelTest::skew);
    models.put(
        "rowSkew(x, false)",
        s -> {
          double n = s.values().size();
          return skew(s) * Math.sqrt(n * (n - 1)) / (n - 2);
        });
    models.put("rowKurtosis(x)", RowModelTest::kurtosis);
    models.put(
        "rowKurtosis(x, false)",
        s -> {
          double n = s.values().size();
          return 3 + (n - 1) * ((n + 1) * kurtosis(s) - 3 * (n - 1)) / ((n - 2) * (n - 3));
        });
    models.put("rowCovar(x, y)", s -> co(s.paired()) / (s.paired().x.size() - 1));
    models.put("rowCovarp(x, y)", s -> co(s.paired()) / s.paired().x.size());
    models.put("rowBeta(x, y)", s -> co(s.paired()) / central(s.paired().y, 2));
    models.put(
        "rowCorr(x, y)",
        s -> co(s.paired()) / Math.sqrt(central(s.paired().x, 2) * central(s.paired().y, 2)));
    compare(samples(1e9, 0.01), models);
  }

  @Test
  void totalsPositionsAndRanksFollowTheirDefinitions() {
    Map<String, Function<Sample, Object>> models = new LinkedHashMap<>();
    models.put("rowSum(x)", s -> s.values().stream().reduce(Double::sum).orElse(null));
    models.put("rowProd(x)", s -> s.values().stream().reduce((a, b) -> a * b).orElse(null));
    models.put("rowSum2(x)", s -> new Sample(s.x, s.x).total((a, b) -> a * b));
    models.put("rowMin(x)", s -> s.values().stream().reduce(Math::min).orElse(null));
    models.put("rowImax(x)", s -> s.x.indexOf(s.values().stream().reduce(Math::max).orElse(.1)));
    models.put(
        "rowIminLast(x)", s -> s.x.lastIndexOf(s.values().stream().reduce(Math::min).orElse(.1)));
    models.put("rowWavg(x, y)", s -> s.total((a, b) -> a * b) / s.total((a, b) -> b));
    models.put("rowEuclidean(x, y)", s -> Math.sqrt(s.total((a, b) -> (a - b) * (a - b))));
    models.put(
        "rowTanimoto(x, y)",
        s -> 1 - s.total((a, b) -> a * b) / s.total((a, b) -> a * a + b * b - a * b));
    models.put(
        "rowSum(nd_multiply(nd_multiply(x, y), nd_ge(x, 0)))",
        s -> s.total((a, b) -> a >= 0 ? a * b : 0));
    models.put(
        "rowCumwsum(x, y)",
        s ->
            IntStream.rangeClosed(1, s.x.size())
                .mapToObj(n -> new Sample(s.x.subList(0, n), s.y).total((a, b) -> a * b))
                .toList());
    models.put("rowRank(x)", s -> ranks(s, x -> s.values().stream().filter(v -> v < x).count()));
    models.put(
        "rowRank(x, false, tiesMethod => 'max')",
        s -> ranks(s, x -> s.values().stream().filter(v -> v >= x).count() - 1));
    models.put(
        "rowDenseRank(x)",
        s -> ranks(s, x -> s.values().stream().filter(v -> v < x).distinct().count()));
    String prices = "sort_array(array_distinct(nd_add(%s, 9)), false)";
    String left = prices.formatted("x");
    String right = prices.formatted("y");
    for (String how : List.of("bid", "allBid")) {
      models.put(
          "rowAt(%s, rowAlign(%s, %s, '%s').left)".formatted(left, left, right, how),
          s -> aligned(s, how.equals("allBid")));
    }
    compare(samples(-2, 1), models);
  }

  /** The first ladder's prices, among those of both that the mode keeps. */
  private static List<Double> aligned(Sample sample, boolean all) {
    TreeSet<Double> left = new TreeSet<>(sample.values());
    TreeSet<Double> right = new TreeSet<>(new Sample(sample.y, sample.y).values());
    TreeSet<Double> both = new TreeSet<>(left);
    both.addAll(right);
    double floor =
        all || left.isEmpty() || right.isEmpty() ? -99 : Math.max(left.first(), right.first());
    return both.tailSet(floor, true).descendingSet().stream()
        .map(price -> left.contains(price) ? (Double) (price + 9) : null)
        .toList();
  }

  private static List<Long> ranks(Sample sample, Function<Double, Long> rank) {
    return sample.x.stream().map(x -> x == null ? null : rank.apply(x)).toList();
  }

  private static double skew(Sample s) {
    return s.values().size() < 3 ? Double.NaN : moment(s, 3) / Math.pow(moment(s, 2), 1.5);
  }

  private static double kurtosis(Sample s) {
    return s.values().size() < 3 ? Double.NaN : moment(s, 4) / Math.pow(moment(s, 2), 2);
  }

  private static double moment(Sample sample, int power) {
    return central(sample.values(), power) / sample.values().size();
  }

  private static double central(List<Double> values, int power) {
    return sum(deviations(values).stream().map(deviation -> deviation.pow(power)));
  }

  private static double co(Sample pairs) {
    List<BigDecimal> xs = deviations(pairs.x);
    List<BigDecimal> ys = deviations(pairs.y);
    return sum(IntStream.range(0, xs.size()).mapToObj(i -> xs.get(i).multiply(ys.get(i))));
  }

  private static double sum(Stream<BigDecimal> terms) {
    return terms.reduce(BigDecimal::add).map(BigDecimal::doubleValue).orElse(Double.NaN);
  }

  private static List<BigDecimal> deviations(List<Double> values) {
    BigDecimal total =
        values.stream().map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    return values.stream()
        .map(
            v -> new BigDecimal(v).subtract(total.divide(new BigDecimal(values.size()), PRECISION)))
        .toList();
  }

  private static List<Sample> samples(double base, double tick) {
    Random random = new Random(5);
    IntFunction<List<Double>> row =
        length ->
            Stream.generate(
                    () ->
                        random.nextInt(6) == 0 ? null : (Double) (base + tick * random.nextInt(6)))
                .limit(length)
                .toList();
    return IntStream.range(0, 200)
        .map(i -> random.nextInt(i % 10 == 0 ? 60 : 8))
        .mapToObj(length -> new Sample(row.apply(length), row.apply(length)))
        .toList();
  }

  /** A model gives NaN or an infinity where the function is undefined, which must be NULL. */
  private static void compare(List<Sample> samples, Map<String, Function<Sample, Object>> models) {
    Sql.spark()
        .createDataFrame(
            samples.stream().map(s -> RowFactory.create(s.x, s.y)).toList(),
            StructType.fromDDL("x ARRAY<DOUBLE>, y ARRAY<DOUBLE>"))
        .createOrReplaceGlobalTempView("row_samples");
    List<String> calls = List.copyOf(models.keySet());
    List<List<String>> rows =
        Sql.rows("SELECT " + String.join(", ", calls) + " FROM global_temp.row_samples");
    assertThat(rows).hasSameSizeAs(samples);
    for (int row = 0; row < rows.size(); row++) {
      for (int call = 0; call < calls.size(); call++) {
        Object model = models.get(calls.get(call)).apply(samples.get(row));
        double[] expected = numbers(String.valueOf(model));
        double[] actual = numbers(rows.get(row).get(call));
        String where = calls.get(call) + " of " + samples.get(row);
        assertThat(actual).as(where).hasSameSizeAs(expected);
        for (int i = 0; i < actual.length; i++) {
          if (Double.isFinite(expected[i])) {
            assertThat(actual[i])
                .as(where)
                .isCloseTo(expected[i], within(1e-13 + 1e-10 * Math.abs(expected[i])));
          } else {
            assertThat(actual[i]).as(where).isNaN();
            assertThat(rows.get(row).get(call)).as(where).doesNotContain("NaN");
          }
        }
      }
    }
  }

  private static double[] numbers(String printed) {
    return Arrays.stream(printed.replace("null", "NaN").split("[\\[\\], ]+", -1))
        .filter(word -> !word.isEmpty())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
