package io.github.ndarrayspark.benchmarks.cube;

import static org.apache.spark.sql.functions.expr;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Clusters the row-major cube into tiles, beside Spark's own sort and write. */
public final class WriteSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Cube cube = Cube.standard(bench);
    SparkSession spark = bench.spark();
    Dataset<Row> input = spark.read().parquet(cube.rowMajorParquet().toString());
    // One long as the sort key lets Spark use its radix sort.
    int across = cube.side() / Cube.TILE_SIDE;
    Column tile =
        expr(
            "(t div %d * %d + y div %d) * %d + x div %d"
                .formatted(Cube.TILE_STEPS, across, Cube.TILE_SIDE, across, Cube.TILE_SIDE));
    bench
        .race("Cube: clustered write")
        .ours(
            () -> {
              Path path = bench.fresh("array");
              cube.writeArray(input, path.toString());
              return spark.read().format("ndarray").load(path.toString()).count();
            })
        .peer(
            "sort and write to Parquet",
            () -> {
              Path path = bench.fresh("parquet");
              Cube.parquet(input.orderBy(tile)).parquet(path.toString());
              return spark.read().parquet(path.toString()).count();
            })
        .rounds(0, bench.scale(3, 1))
        .target(3)
        .run();
  }
}
