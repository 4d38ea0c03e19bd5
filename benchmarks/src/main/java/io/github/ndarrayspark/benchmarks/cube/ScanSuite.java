package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The cube's size, a full scan, and slices on local disk. */
public final class ScanSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Cube cube = Cube.standard(bench);
    cube.register();
    long ours = Folders.size(cube.array());
    long rowMajor = Folders.size(cube.rowMajorParquet());
    long tileSorted = Folders.size(cube.tileSortedParquet());
    bench.size(
        "Cube: size",
        ours,
        rowMajor < tileSorted ? "Parquet, row-major" : "Parquet, tile-sorted",
        Math.min(rowMajor, tileSorted),
        Double.NaN);
    double cells = (double) cube.cells();
    bench.note(
        "The cube takes %.2f bytes a cell; in Parquet, %.2f row-major and %.2f tile-sorted."
            .formatted(
                (double) ours / cells, (double) rowMajor / cells, (double) tileSorted / cells));
    alignedBox(bench, cube.array());
    cube.race("Cube: full scan", Cube.scan("true")).target(2.5).run();

    List<List<Result>> slices = new ArrayList<>();
    for (Map.Entry<String, String> slice : cube.slices().entrySet()) {
      slices.add(
          cube.race("Cube: " + slice.getKey(), Cube.scan(slice.getValue()))
              .target(1)
              .rounds(bench.scale(10, 1), bench.scale(11, 2))
              .measure());
    }
    bestLayout(slices).forEach(bench::report);
    cold(bench, cube);
  }

  /** Both sides open their files anew. Ours forgets its log and indexes; the page cache stays. */
  private static void cold(Bench bench, Cube cube) throws Exception {
    String query = Cube.scan(cube.slices().get("1% box"));
    Callable<?> ours = bench.sql(query.replace("@", "ndarray.`" + cube.array() + "`"));
    bench
        .race("Cube: 1% box, opened cold")
        .ours(
            () -> {
              ArrayLog.clearCache();
              TileFiles.clearCache();
              return ours.call();
            })
        .peer(
            "Parquet, row-major",
            bench.sql(query.replace("@", "parquet.`" + cube.rowMajorParquet() + "`")))
        .peer(
            "Parquet, tile-sorted",
            bench.sql(query.replace("@", "parquet.`" + cube.tileSortedParquet() + "`")))
        .rounds(1, bench.scale(11, 2))
        .run();
  }

  /** Of each race's results, the one against the single peer that does best over all races. */
  public static List<Result> bestLayout(List<List<Result>> races) {
    return IntStream.range(0, races.get(0).size())
        .mapToObj(peer -> races.stream().map(race -> race.get(peer)).toList())
        .min(
            Comparator.comparingDouble(
                results ->
                    results.stream().mapToDouble(result -> Math.log(result.advantage())).sum()))
        .orElseThrow();
  }

  /** Counts what a box of 2 x 2 x 2 tiles reads, with no index in memory. */
  private static void alignedBox(Bench bench, Path array) {
    int steps = 2 * Cube.TILE_STEPS;
    int side = 2 * Cube.TILE_SIDE;
    long own =
        bench
            .spark()
            .sql(
                "SELECT sum(bytes) FROM NDARRAY_TILES('%s') WHERE t_max < %d AND y_max < %d AND x_max < %d"
                    .formatted(array, steps, side, side))
            .first()
            .getLong(0);
    TileFiles.clearCache();
    Dataset<Row> box =
        bench
            .spark()
            .table("tiled")
            .where("t < %d AND y < %d AND x < %d".formatted(steps, side, side));
    box.queryExecution().toRdd().count();
    long read =
        box.queryExecution()
            .executedPlan()
            .collectLeaves()
            .head()
            .metrics()
            .apply("tileBytesRead")
            .value();
    bench.size("Cube: bytes read for a tile-aligned box", read, "its own tiles", own, 1.5);
  }
}
