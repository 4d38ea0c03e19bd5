package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Every gene's mean and variance over 100 million stored counts, beside SciPy from .h5ad. */
public final class CountsSuite implements Suite {
  /** SciPy sums in float32. */
  private static final double TOLERANCE = 1e-3;

  private static final String QUERY =
      """
    SELECT sum(mean), sum(variance) FROM (
      SELECT feature, avg(value) AS mean, var_samp(value) AS variance
      FROM NDARRAY_SLICE('%s', {}, fill => 0) GROUP BY feature)
    """;

  @Override
  public void run(Bench bench) throws Exception {
    if (!Python.hasPeers(bench, "the counts", "anndata", "scipy")) {
      return;
    }
    try (Python python = new Python(bench, "counts.py")) {
      Path file =
          bench.cached(
              "counts.h5ad", path -> python.ask(List.of("write", path, bench.scale(41_000, 500))));
      Path array =
          bench.cachedArray(
              "counts.array",
              path -> bench.sql("CREATE ARRAY '%s' FROM '%s'".formatted(path, file)).call());
      bench
          .race("Counts: every gene's mean and variance")
          .ours(() -> bench.sql(QUERY.formatted(array)).call().get(0))
          .peer(
              "SciPy from .h5ad",
              () -> {
                double[] reply = python.ask(List.of("moments", file));
                return new Race.Timed(reply[0], List.of(reply[1], reply[2]));
              })
          .tolerance(TOLERANCE)
          .target(1)
          .run();
      bench.note(
          "The matrix has %,d counts, in %d MB as an array and %d MB as .h5ad."
              .formatted(
                  bench.spark().read().format("ndarray").load(array.toString()).count(),
                  Folders.size(array) >> 20,
                  Files.size(file) >> 20));
    }
  }
}
