package io.github.ndarrayspark.benchmarks.rows;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Ten-level bid ladders, a symbol's rows together and in time order. From one snapshot to the next
 * a few sizes change, and about one time in three the best price moves and the levels shift.
 */
final class Books {
  static final int LEVELS = 10;

  private static final int SNAPSHOTS_PER_SYMBOL = 4800;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "symbol STRING, time BIGINT, bid ARRAY<DOUBLE>, qty ARRAY<INT>, last DOUBLE");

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
    // The size at each price in cents, so that a level keeps its size while the ladder shifts.
    Map<Integer, Integer> sizes = new HashMap<>();
    int best = random.nextInt(500, 10_000);
    List<Row> rows = new ArrayList<>();
    for (int tick = 0; tick < SNAPSHOTS_PER_SYMBOL; tick++) {
      double last = best / 100.0;
      if (random.nextInt(3) == 0) {
        best += random.nextBoolean() ? 1 : -1;
      }
      for (int change = 0; change < 3; change++) {
        sizes.remove(best - Math.min(random.nextInt(LEVELS), random.nextInt(LEVELS)));
      }
      double[] bid = new double[LEVELS];
      int[] qty = new int[LEVELS];
      for (int level = 0; level < LEVELS; level++) {
        bid[level] = (best - level) / 100.0;
        qty[level] =
            sizes.computeIfAbsent(
                best - level, price -> 100 * (int) Math.exp(random.nextDouble(7)));
      }
      rows.add(
          RowFactory.create(
              Long.toString(600_000 + symbol), 1_638_322_200L + 3L * tick, bid, qty, last));
    }
    return rows.iterator();
  }
}
