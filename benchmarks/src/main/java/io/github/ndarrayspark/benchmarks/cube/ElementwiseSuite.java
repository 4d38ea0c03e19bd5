package io.github.ndarrayspark.benchmarks.cube;

import static org.apache.spark.sql.functions.col;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;

/** Subtracts one cube from another, beside joins of Parquet tables. */
public final class ElementwiseSuite implements Suite {
  private static final String TOTAL = "SELECT count(*), sum(t + y + x + double(v)) FROM ";
  private static final String JOIN =
      TOTAL + "(SELECT t, y, x, a.v - b.v AS v FROM %s a JOIN %s b USING (t, y, x))";

  @Override
  public void run(Bench bench) throws Exception {
    Cube first = Cube.standard(bench);
    Cube second = first.other();
    Callable<?> ours =
        bench.sql(
            TOTAL
                + "NDARRAY_ELEMENTWISE('%s', '%s', 'SUBTRACT', 'v')"
                    .formatted(first.array(), second.array()));

    // With these settings, sorted buckets merge with no shuffle and no sort: stock Spark's best.
    SparkSession tuned = bench.spark().newSession();
    tuned.conf().set("spark.sql.legacy.bucketedTableScan.outputOrdering", true);
    tuned.conf().set("spark.sql.requireAllClusterKeysForCoPartition", false);
    tuned.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    String merge = JOIN.formatted(bucketed(first), bucketed(second));
    bench
        .race("Cube: element-wise")
        .ours(ours)
        .peer("join of bucketed, sorted Parquet", () -> tuned.sql(merge).collectAsList())
        .target(15)
        .run();

    String plain =
        JOIN.formatted(
            "parquet.`" + first.rowMajorParquet() + "`",
            "parquet.`" + second.rowMajorParquet() + "`");
    bench
        .race("Cube: element-wise")
        .ours(ours)
        .peer("join of row-major Parquet", bench.sql(plain))
        .rounds(0, 1)
        .target(10)
        .run();
  }

  private static String bucketed(Cube cube) throws Exception {
    SparkSession spark = cube.bench().spark();
    int buckets = 2 * cube.bench().options().threads();
    String table = "bucketed_" + cube.variant();
    Path path =
        cube.bench()
            .cached(
                cube.name("buckets-" + buckets),
                folder ->
                    Cube.parquet(cube.rows().repartition(buckets, col("t")))
                        .bucketBy(buckets, "t")
                        .sortBy("t", "y", "x")
                        .option("path", folder.toString())
                        .saveAsTable(table));
    spark.sql(
        "CREATE TABLE IF NOT EXISTS %s (t INT, y INT, x INT, v FLOAT) USING parquet CLUSTERED BY (t) SORTED BY (t, y, x) INTO %d BUCKETS LOCATION '%s'"
            .formatted(table, buckets, path));
    return table;
  }
}
