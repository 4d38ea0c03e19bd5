package io.github.ndarrayspark.benchmarks.sparse;

import static org.apache.spark.sql.functions.expr;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.cube.Cube;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Twenty million points on the globe, in 400 Gaussian clusters, each with two attributes. */
public record Points(Bench bench) {
  private static final int CLUSTERS = 400;

  public Dataset<Row> rows() {
    String cluster = "id % " + CLUSTERS;
    return bench
        .spark()
        .range(0, bench.scale(20_000_000, 200_000), 1, 2)
        .selectExpr(
            "pmod(hash(%s, 1), 300) - 150 + 2 * randn(1) AS lon".formatted(cluster),
            "pmod(hash(%s, 2), 120) - 60 + 2 * randn(7) AS lat".formatted(cluster),
            "float(exp(randn(3))) AS v",
            "int(7 * rand(5) * rand(6)) AS kind");
  }

  /** A query over a box of 30 by 20 degrees, with {@code @} for the table. */
  public static String box() {
    return "SELECT count(*), sum(lon + lat + v + kind) FROM @ WHERE lon >= 12.5D AND lon < 42.5D AND lat >= 13.5D AND lat < 33.5D";
  }

  public Path array() throws Exception {
    return bench.cachedArray(
        "events-array",
        path ->
            rows()
                .write()
                .format("ndarray")
                .option("dimensions", "lon [-180, 180), lat [-90, 90)")
                .option("tile_extents", "10, 10")
                .save(path.toString()));
  }

  public Path zOrderedParquet() throws Exception {
    StringJoiner z = new StringJoiner(" + ");
    for (int bit = 0; bit < 16; bit++) {
      z.add(
          "shiftleft(bigint(getbit(int((lon + 180) * 180), %d)), %d)".formatted(bit, 2 * bit + 1));
      z.add("shiftleft(bigint(getbit(int((lat + 90) * 180), %d)), %d)".formatted(bit, 2 * bit));
    }
    return bench.cached(
        "events-z-order",
        path ->
            Cube.parquet(rows().withColumn("z", expr(z.toString())).orderBy("z").drop("z"))
                .parquet(path.toString()));
  }
}
