package io.github.ndarrayspark.benchmarks.rows;

import io.github.ndarrayspark.benchmarks.Answers;
import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** How the time of one SELECT on Parquet grows from 1 to 200 different factors. */
public final class ManyFactorsSuite implements Suite {
  private static final List<String> KINDS =
      List.of(
          "rowWavg(bid[#], qty[#])",
          "rowSum(bid[#] * qty[#])",
          "(rowSum(qty[#]) - qty[0]) / (rowSum(qty[#]) + qty[0])",
          "rowStd(qty[#])",
          "rowMax(bid[#] * qty[#])");

  private Bench bench;

  @Override
  public void run(Bench given) throws Exception {
    bench = given;
    int rows = bench.scale(500_000, 5_000);
    int files = bench.options().threads();
    Path parquet =
        bench.cached(
            "books-%d-%d".formatted(rows, files),
            path -> Books.writeParquet(bench.spark(), rows, files, path));
    bench.spark().read().parquet(parquet.toString()).createOrReplaceTempView("books");
    // The scan warms up here, or one factor would look dearer than it is.
    spellings(factors().subList(0, 2));
    Measure[] one = null;
    for (int count : List.of(1, 10, 25, 50, 100, 200)) {
      if (count == 1 || bench.options().wants("" + count)) {
        Measure[] times = spellings(factors().subList(0, count));
        one = one == null ? times : one;
        List<String> names = List.of("as columns", "each summed", "in one sum");
        for (int i = 0; i < times.length; i++) {
          bench.report(
              new Result(
                  "Factors on Parquet: %d, %s".formatted(count, names.get(i)),
                  times[i],
                  "one factor",
                  one[i],
                  Result.Sense.SHARE,
                  count));
        }
      }
    }
    if (bench.options().wants("shared")) {
      sharedParts();
    }
  }

  /** Fifty factors that share a costly part, beside a query that names that part once. */
  private void sharedParts() throws Exception {
    String part = "rowSum(exp(bid / 100) * ln(qty))";
    String columns =
        IntStream.rangeClosed(1, 50)
            .mapToObj(i -> "sum(abs(# - " + 100 * i + "))")
            .collect(Collectors.joining(", "));
    bench
        .race("Factors on Parquet: 50 that spell out a shared part")
        .ours(bench.sql("SELECT " + columns.replace("#", part) + " FROM books"))
        .peer(
            "that part in a subquery",
            bench.sql(
                "SELECT %s FROM (SELECT %s AS x FROM books)"
                    .formatted(columns.replace("#", "x"), part)))
        .rounds(1, bench.options().rounds())
        .run();
  }

  /** The kinds take turns, over all 45 runs of two levels or more, the deepest first. */
  private static List<String> factors() {
    List<String> factors = new ArrayList<>();
    for (int round = 0; round < KINDS.size(); round++) {
      for (int from = 0; from < Books.LEVELS; from++) {
        for (int to = Books.LEVELS; to > from + 1; to--) {
          String kind = KINDS.get((round + factors.size()) % KINDS.size());
          factors.add(kind.replace("#", from + ":" + to));
        }
      }
    }
    return factors;
  }

  private Measure[] spellings(List<String> factors) throws Exception {
    String sums = factors.stream().collect(Collectors.joining("), sum(", "sum(", ")"));
    Callable<List<Row>> each = bench.sql("SELECT " + sums + " FROM books");
    Callable<List<Row>> total =
        bench.sql("SELECT sum(" + String.join(" + ", factors) + ") FROM books");
    Row parts = each.call().get(0);
    double added = IntStream.range(0, parts.size()).mapToDouble(parts::getDouble).sum();
    if (!Answers.same(added, total.call().get(0).get(0), 1e-9)) {
      throw new IllegalStateException("The sums of " + factors.size() + " factors do not add up");
    }
    Callable<?> columns =
        () -> {
          String query = "SELECT " + String.join(", ", factors) + " FROM books";
          bench.spark().sql(query).write().format("noop").mode("append").save();
          return null;
        };
    columns.call();
    return new Measure[] {time(columns), time(each), time(total)};
  }

  private Measure time(Callable<?> work) throws Exception {
    double[] millis = new double[bench.options().rounds()];
    for (int round = 0; round < millis.length; round++) {
      long start = System.nanoTime();
      work.call();
      millis[round] = (System.nanoTime() - start) / 1e6;
    }
    return Measure.of(millis, "ms");
  }
}
