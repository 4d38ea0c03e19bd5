package io.github.ndarrayspark.benchmarks.rows;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Row functions over ten-level order books, on Parquet files and on our table of the same rows,
 * against stock Spark on those files.
 *
 * <p>Each is set beside two peers: the fastest spelling for arrays of any length, and a term
 * written out for each of the ten levels, which costs little more than the scan.
 */
public final class RowSuite implements Suite {
  private static final double NO_TARGET = Double.NaN;

  @Override
  public void run(Bench bench) throws Exception {
    SparkSession spark = bench.spark();
    int rows = bench.scale(4_000_000, 20_000);
    int files = bench.options().threads();
    Path parquet =
        bench.cached("books-" + files, path -> Books.writeParquet(spark, rows, files, path));
    Path sample =
        bench.cached("books-sample", path -> Books.writeParquet(spark, rows / 20, files, path));
    spark.read().parquet(parquet.toString()).createOrReplaceTempView("books_parquet");
    spark.read().parquet(sample.toString()).createOrReplaceTempView("books_sample");
    Path table =
        bench.cachedArray(
            "books-table",
            path ->
                spark
                    .table("books_parquet")
                    .write()
                    .format("ndarray")
                    .option("sort_columns", "symbol,time")
                    .save(path.toString()));
    spark.read().format("ndarray").load(table.toString()).createOrReplaceTempView("books_table");

    race(bench, Spellings.sum(), NO_TARGET, 2);
    race(bench, Spellings.weightedMean(), 3, 6);
    race(bench, Spellings.correlation(), 3, 6);
    race(bench, Spellings.factor(), 3, 6);
    bench
        .race("Best bid, sum(bid[0]), on our table")
        .ours(total(bench, "bid[0]", "books_table"))
        .peer("Spark on Parquet", total(bench, "bid[0]", "books_parquet"))
        .run();
    bench.note(
        "Row functions: %,d generated books of %d levels."
            .formatted(spark.table("books_table").count(), Books.LEVELS));
  }

  private static void race(Bench bench, Spellings.Work work, double onParquet, double onTable)
      throws Exception {
    String best = fastest(bench, work.anyDepth());
    List<Result> results =
        bench
            .race(work.name() + " on our table")
            .ours(total(bench, work.ours(), "books_table"))
            .peer("ndarray on Parquet", total(bench, work.ours(), "books_parquet"))
            .peer("Spark, " + best, total(bench, work.anyDepth().get(best), "books_parquet"))
            .peer("Spark, ten terms written out", total(bench, work.unrolled(), "books_parquet"))
            .target(onTable)
            .measure();
    Measure sameFiles = results.get(0).peer();
    for (Result stock : results.subList(1, results.size())) {
      bench.report(
          new Result(
              work.name() + " on the same Parquet",
              sameFiles,
              stock.peerName(),
              stock.peer(),
              Result.Sense.SPEEDUP,
              onParquet));
      bench.report(stock);
    }
  }

  /** The name of the spelling with the best of three runs over a twentieth of the rows. */
  private static String fastest(Bench bench, Map<String, String> spellings) throws Exception {
    TreeMap<Long, String> byTime = new TreeMap<>();
    for (Map.Entry<String, String> spelling : spellings.entrySet()) {
      for (int round = 0; round < bench.scale(3, 1); round++) {
        long start = System.nanoTime();
        total(bench, spelling.getValue(), "books_sample").call();
        byTime.put(System.nanoTime() - start, spelling.getKey());
      }
    }
    return byTime.firstEntry().getValue();
  }

  private static Callable<List<Row>> total(Bench bench, String value, String table) {
    return bench.sql("SELECT sum(" + value + ") FROM " + table);
  }
}
