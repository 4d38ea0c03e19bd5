package io.github.ndarrayspark.benchmarks.rows;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Ten-level ladders, a symbol's rows together and in time order. From one snapshot to the next a
 * few sizes change, and about one time in three the best price moves and the levels shift.
 */
final class Books {
  static final int LEVELS = 10;

  private static final int SNAPSHOTS_PER_SYMBOL = 4800;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "symbol STRING, time BIGINT, bid ARRAY<DOUBLE>, qty ARRAY<INT>, last DOUBLE");
  private static final StructType TWO_SIDED =
      StructType.fromDDL(
          "symbol STRING, time BIGINT, bid ARRAY<DOUBLE>, bid_qty ARRAY<INT>,"
              + " ask ARRAY<DOUBLE>, ask_qty ARRAY<INT>");

  private Books() {}

  /** The column {@code last} is the best bid of the snapshot before. */
  static void writeParquet(SparkSession spark, int rows, int files, Path path) {
    int symbols = (rows + SNAPSHOTS_PER_SYMBOL - 1) / SNAPSHOTS_PER_SYMBOL;
    spark
        .range(0, symbols, 1, files)
        .flatMap((FlatMapFunction<Long, Row>) Books::day, Encoders.row(SCHEMA))
        .selectExpr("symbol", "timestamp_seconds(time) AS time", "bid", "qty", "last")
        .write()
        .parquet(path.toString());
  }

  private static Iterator<Row> day(long symbol) {
    SplittableRandom random = new SplittableRandom(symbol);
    Side bids = new Side(random, -1);
    int best = random.nextInt(500, 10_000);
    List<Row> rows = new ArrayList<>();
    for (int tick = 0; tick < SNAPSHOTS_PER_SYMBOL; tick++) {
      double last = best / 100.0;
      best += move(random);
      rows.add(
          RowFactory.create(
              name(symbol), second(tick), bids.prices(best), bids.nextSizes(best), last));
    }
    return rows.iterator();
  }

  /** Books with bids and asks, one or two cents apart. Each partition has one symbol, in order. */
  static Dataset<Row> twoSided(SparkSession spark, int symbols, int snapshots) {
    FlatMapFunction<Long, Row> books =
        symbol -> {
          SplittableRandom random = new SplittableRandom(symbol);
          Side bids = new Side(random, -1);
          Side asks = new Side(random, 1);
          int[] best = {random.nextInt(2000, 10_000)};
          return IntStream.range(0, snapshots)
              .mapToObj(
                  tick -> {
                    best[0] += move(random);
                    int ask = best[0] + (random.nextInt(8) == 0 ? 2 : 1);
                    return RowFactory.create(
                        name(symbol),
                        second(tick),
                        bids.prices(best[0]),
                        bids.nextSizes(best[0]),
                        asks.prices(ask),
                        asks.nextSizes(ask));
                  })
              .iterator();
        };
    return spark
        .range(0, symbols, 1, symbols)
        .flatMap(books, Encoders.row(TWO_SIDED))
        .withColumn("time", functions.expr("timestamp_seconds(time)"));
  }

  private static int move(SplittableRandom random) {
    if (random.nextInt(3) > 0) {
      return 0;
    }
    return random.nextBoolean() ? 1 : -1;
  }

  private static String name(long symbol) {
    return Long.toString(600_000 + symbol);
  }

  private static long second(int tick) {
    return 1_638_322_200L + 3L * tick;
  }
}
