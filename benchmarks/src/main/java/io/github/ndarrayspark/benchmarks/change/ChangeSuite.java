package io.github.ndarrayspark.benchmarks.change;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.benchmarks.sparse.LakehouseSuite;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.apache.spark.sql.SparkSession;

/**
 * UPDATE and MERGE of 1% of a grid, beside Delta with deletion vectors and Iceberg with merge on
 * read. Every run changes other cells, and stamps them so that they can be counted afterwards.
 */
public final class ChangeSuite implements Suite {
  private static final String COLUMNS =
      "y, x, float(280 + 20 * sin(y / 300) * cos(x / 200) + hash(y, x) % 100 / 100) v";

  @Override
  public void run(Bench bench) throws Exception {
    LakehouseSuite.with(bench, spark -> run(bench, spark));
  }

  private static void run(Bench bench, SparkSession spark) throws Exception {
    int side = bench.scale(4000, 200);
    String cells =
        "(SELECT int(id div %d) y, int(id %% %d) x, id FROM range(%%d, %d, %%d, %d))"
            .formatted(side, side, side * side, bench.options().threads())
            .replace("id % ", "id %% ");
    String all =
        "SELECT " + COLUMNS + ", int(id * 37 % 100) flag, -1 stamp FROM " + cells.formatted(0, 1);
    String delta = "delta.`" + bench.fresh("delta") + "`";
    LakehouseSuite.useIcebergWarehouse(spark, bench.fresh("iceberg"));
    spark.sql(
        "CREATE ARRAY grid DIMS (y INT32 DOMAIN [0, %d), x INT32 DOMAIN [0, %d)) TILE_EXTENTS (256, 256) AS "
                .formatted(side, side)
            + all);
    // Files of a few rows of the grid each, which both peers can skip.
    spark.conf().set("spark.sql.files.maxRecordsPerFile", side * side / 8);
    spark.sql(
        "CREATE TABLE "
            + delta
            + " USING delta TBLPROPERTIES ('delta.enableDeletionVectors' = 'true') AS "
            + all);
    spark.sql(
        "CREATE TABLE iceberg.db.grid USING iceberg TBLPROPERTIES ('format-version' = '3', 'write.update.mode' = 'merge-on-read', 'write.merge.mode' = 'merge-on-read', 'write.target-file-size-bytes' = '4194304', 'read.split.target-size' = '4194304') AS "
            + all);
    spark.conf().unset("spark.sql.files.maxRecordsPerFile");

    Map<String, IntFunction<String>> statements = new LinkedHashMap<>();
    IntFunction<String> merge =
        run ->
            "MERGE INTO @ t USING (SELECT "
                + COLUMNS
                + ", -1 flag, "
                + run
                + " stamp FROM "
                + cells.formatted(run, 100)
                + ") s ON t.y = s.y AND t.x = s.x WHEN MATCHED THEN UPDATE SET ";
    statements.put(
        "UPDATE 1%, scattered",
        run -> "UPDATE @ SET v = v + 1, stamp = %d WHERE flag = %d".formatted(run, run));
    statements.put(
        "UPDATE 1%, a band",
        run ->
            "UPDATE @ SET v = v + 1, stamp = %d WHERE y >= %d AND y < %d"
                .formatted(run, run * side / 100, (run + 1) * side / 100));
    statements.put(
        "MERGE 1%, adding to cells",
        run -> merge.apply(run) + "v = t.v + s.v, stamp = s.stamp WHEN NOT MATCHED THEN INSERT *");
    statements.put(
        "MERGE 1%, upsert", run -> merge.apply(run) + "* WHEN NOT MATCHED THEN INSERT *");
    int first = 0;
    for (Map.Entry<String, IntFunction<String>> statement : statements.entrySet()) {
      bench
          .race(statement.getKey())
          .ours(changing(spark, "ndarray.default.grid", statement.getValue(), first))
          .peer("Delta", changing(spark, delta, statement.getValue(), first))
          .peer("Iceberg", changing(spark, "iceberg.db.grid", statement.getValue(), first))
          .target(3)
          .rounds(1, bench.scale(3, 1))
          .runEach();
      first += 4;
    }
  }

  private static Callable<Race.Timed> changing(
      SparkSession spark, String table, IntFunction<String> statement, int first) {
    AtomicInteger next = new AtomicInteger(first);
    return () -> {
      int run = next.getAndIncrement();
      long start = System.nanoTime();
      spark.sql(statement.apply(run).replace("@", table)).collect();
      double millis = (System.nanoTime() - start) / 1e6;
      return new Race.Timed(
          millis, spark.sql("SELECT count(*) FROM " + table + " WHERE stamp = " + run).first());
    };
  }
}
