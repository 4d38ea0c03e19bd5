package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A slice of an array that was written in many small commits, beside the same cells in one. */
public final class CommitsSuite implements Suite {
  private static final int CELLS_IN_COMMIT = 1000;

  @Override
  public void run(Bench bench) throws Exception {
    SparkSession spark = bench.spark();
    int commits = bench.scale(1000, 30);
    Dataset<Row> cells =
        spark
            .range((long) commits * CELLS_IN_COMMIT)
            .selectExpr(
                "id div %d AS t".formatted(CELLS_IN_COMMIT),
                "id %% %d AS x".formatted(CELLS_IN_COMMIT),
                "double(hash(id) % 1000) AS v");
    Path once = bench.cachedArray("one-commit", path -> append(cells, path));
    Path often =
        bench.cachedArray(
            "many-commits",
            path -> {
              List<Row> rows = cells.collectAsList();
              for (int from = 0; from < rows.size(); from += CELLS_IN_COMMIT) {
                append(
                    spark.createDataFrame(
                        rows.subList(from, from + CELLS_IN_COMMIT), cells.schema()),
                    path);
              }
            });
    String slice = "SELECT count(*), sum(t + x + v) FROM NDARRAY_SLICE('%s', {x: [100, 300)})";
    bench
        .race("Slice after %d small commits".formatted(commits))
        .ours(bench.sql(slice.formatted(often)))
        .peer("the same after one commit", bench.sql(slice.formatted(once)))
        .rounds(bench.scale(10, 1), bench.scale(11, 2))
        .target(0.5)
        .run();
  }

  private static void append(Dataset<Row> rows, Path path) {
    rows.write()
        .format("ndarray")
        .mode("append")
        .option("dimensions", "t [0, 1000), x [0, 1000)")
        .option("tile_extents", "256, 256")
        .save(path.toString());
  }
}
