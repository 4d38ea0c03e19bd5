package io.github.ndarrayspark.benchmarks.rows;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Order-book factors on our table, beside Polars and DuckDB on sorted Parquet with one column a
 * level. Every contestant gives the sum of each factor.
 */
public final class FactorSuite implements Suite {
  private static final int SYMBOLS = 40;
  private static final String TABLE = "factor_books";

  /** Sums of differences cancel, and Polars' moving moments drift. */
  private static final double TOLERANCE = 1e-6;

  private static final double WARM_UP_MILLIS = 3000;

  @Override
  public void run(Bench bench) throws Exception {
    SparkSession spark = bench.spark();
    int snapshots = bench.scale(100_000, 500);
    Path table =
        bench.cachedArray(
            "factors-table",
            path ->
                Books.twoSided(spark, SYMBOLS, snapshots)
                    .write()
                    .format("ndarray")
                    .option("sort_columns", "symbol,time")
                    .save(path.toString()));
    spark.read().format("ndarray").load(table.toString()).createOrReplaceTempView(TABLE);
    List<Factors> chosen =
        Stream.of(Factors.values()).filter(work -> bench.options().wants(work.key())).toList();
    if (bench.options().peers()
        && Python.hasPeers(bench, "the factors' peers", "duckdb", "polars")) {
      raceAll(bench, chosen, bench.cached("factors-flat", path -> flatten(spark, snapshots, path)));
      return;
    }
    for (Factors work : chosen) {
      warmUp(bench, work);
      double[] millis = new double[bench.options().rounds()];
      Arrays.setAll(millis, round -> ours(bench, work).millis());
      bench.note("%s: %s".formatted(work.title(), Measure.of(millis, "ms")));
    }
  }

  private static void raceAll(Bench bench, List<Factors> chosen, Path flat) throws Exception {
    double logs = 0;
    String threads = String.valueOf(bench.options().threads());
    try (Python peers = new Python(bench, "factors.py", threads, flat.toString())) {
      for (Factors work : chosen) {
        warmUp(bench, work);
        Race race = bench.race("Factors: " + work.title()).ours(() -> ours(bench, work));
        for (String peer : List.of("Polars", "DuckDB")) {
          race.peer(peer, () -> timed(peers.ask(List.of(peer, work.key()))));
        }
        // The peers take many seconds over the hundred.
        int rounds = work == Factors.HUNDRED ? 1 : bench.options().rounds();
        List<Result> results = race.tolerance(TOLERANCE).rounds(0, rounds).target(1).runEach();
        logs += Math.log(results.stream().mapToDouble(Result::advantage).min().orElseThrow());
      }
    }
    bench.note(
        String.format(
            Locale.ROOT,
            "Factors: %.2fx the faster peer in the geometric mean of %d; the target is 1.5x.",
            Math.exp(logs / chosen.size()),
            chosen.size()));
  }

  private static void flatten(SparkSession spark, int snapshots, Path path) {
    List<String> columns =
        new ArrayList<>(List.of("symbol", "CAST(time AS TIMESTAMP_NTZ) AS time"));
    for (String array : List.of("bid", "bid_qty", "ask", "ask_qty")) {
      for (int level = 0; level < Books.LEVELS; level++) {
        columns.add("%s[%d] AS %s%d".formatted(array, level, array, level));
      }
    }
    Books.twoSided(spark, SYMBOLS, snapshots)
        .selectExpr(columns.toArray(String[]::new))
        .write()
        .parquet(path.toString());
  }

  private static void warmUp(Bench bench, Factors work) {
    double spent = 0;
    for (int run = 0; !bench.quick() && (run < 3 || spent < WARM_UP_MILLIS); run++) {
      spent += ours(bench, work).millis();
    }
  }

  private static Race.Timed ours(Bench bench, Factors work) {
    long start = System.nanoTime();
    Row sums = bench.spark().sql(work.sql(TABLE)).collectAsList().get(0);
    return new Race.Timed(
        (System.nanoTime() - start) / 1e6,
        IntStream.range(0, sums.size())
            .mapToObj(i -> ((Number) sums.get(i)).doubleValue())
            .toList());
  }

  private static Race.Timed timed(double[] reply) {
    return new Race.Timed(reply[0], Arrays.stream(reply).skip(1).boxed().toList());
  }
}
