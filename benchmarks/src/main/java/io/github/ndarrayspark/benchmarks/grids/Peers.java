package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Answers;
import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** xarray and DuckDB, in one process of grids.py. */
final class Peers implements AutoCloseable {
  /** xarray computes in float32. */
  static final double TOLERANCE = 2e-6;

  private final Bench bench;
  private Python python;

  Peers(Bench bench) {
    this.bench = bench;
  }

  static boolean areInstalled(Bench bench, String suite) throws InterruptedException {
    return Python.hasPeers(bench, suite, "dask", "duckdb", "flox", "numbagg", "xarray", "zarr");
  }

  Race.Timed xarray(GridQuery query, Weather cube) throws Exception {
    Weather other = query == GridQuery.RMSE ? cube.forecast() : cube;
    return timed(python().ask(List.of("xarray", query.key(), cube.zarr(), other.zarr())));
  }

  /** Gives the cube, as Parquet, this name in DuckDB. */
  void register(Weather cube, String view) throws Exception {
    Path parquet =
        bench.cached(
            cube.name() + ".parquet", path -> python().ask(List.of("parquet", cube.zarr(), path)));
    python().ask(List.of("view", view, parquet));
  }

  Race.Timed duckDb(GridQuery query) throws IOException {
    return timed(python().ask(List.of("duckdb", query.duckDbSql())));
  }

  /** xarray's checksum, which is worked out once and kept between runs. */
  List<Double> answer(GridQuery query, Weather cube) throws Exception {
    Path file =
        bench.cached(
            cube.name() + "." + query.key(),
            path ->
                Files.write(
                    path,
                    ((List<?>) xarray(query, cube).answer())
                        .stream().map(String::valueOf).toList()));
    return Files.readAllLines(file).stream().map(Double::valueOf).toList();
  }

  /** Runs a query in Spark on the cube that is registered, and checks its answer. */
  Race.Timed ours(GridQuery query, Weather cube) throws Exception {
    List<Double> expected = answer(query, cube);
    long start = System.nanoTime();
    Object answer = bench.sql(query.sql()).call().get(0);
    return checked(
        "ndarray", query, new Race.Timed((System.nanoTime() - start) / 1e6, answer), expected);
  }

  static Race.Timed checked(String who, GridQuery query, Race.Timed run, List<Double> expected) {
    if (!Answers.same(expected, run.answer(), TOLERANCE)) {
      throw new IllegalStateException(
          "%s: %s answered %s, but xarray %s"
              .formatted(query.title(), who, Answers.show(run.answer()), expected));
    }
    return run;
  }

  @Override
  public void close() {
    if (python != null) {
      python.close();
    }
  }

  private Python python() throws IOException {
    if (python == null) {
      python = new Python(bench, "grids.py", String.valueOf(bench.options().threads()));
    }
    return python;
  }

  private static Race.Timed timed(double[] reply) {
    return new Race.Timed(reply[0], List.of(reply[1], reply[2]));
  }
}
