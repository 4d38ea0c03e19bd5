package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Imports the cube from Zarr and exports it again, beside xarray rewriting it with other chunks.
 */
public final class InterchangeSuite implements Suite {
  /** At most one and a half times xarray's time. */
  private static final double TARGET = 0.67;

  /** Time series of small regions, where the source has whole maps. */
  private static final List<Integer> CHUNKS = List.of(146, 60, 120);

  @Override
  public void run(Bench bench) throws Exception {
    if (!Python.hasPeers(bench, "interchange", "dask", "xarray", "zarr")) {
      return;
    }
    Path source = Weather.observed(bench).zarr();
    Path array = bench.fresh("array");
    Path ours = bench.fresh("ours.zarr");
    Path theirs = bench.fresh("theirs.zarr");
    String chunks = CHUNKS.stream().map(String::valueOf).collect(Collectors.joining(","));
    try (Python python = new Python(bench, "rewrite.py", "" + bench.options().threads())) {
      Callable<Race.Timed> xarray =
          () -> {
            Folders.delete(theirs);
            List<?> request =
                Stream.concat(Stream.of("rewrite", source, theirs), CHUNKS.stream()).toList();
            return new Race.Timed(python.ask(request)[0], "written");
          };
      bench
          .race("Weather: import from Zarr")
          .ours(
              () -> {
                bench.sql("DROP ARRAY IF EXISTS '%s' PURGE".formatted(array)).call();
                return timed(bench, "CREATE ARRAY '%s' FROM '%s'".formatted(array, source));
              })
          .peer("xarray", xarray)
          .target(TARGET)
          .run();
      bench
          .race("Weather: export to Zarr")
          .ours(
              () -> {
                Folders.delete(ours);
                return timed(
                    bench,
                    "EXPORT ARRAY '%s' TO '%s' WITH (chunks = '%s')"
                        .formatted(array, ours, chunks));
              })
          .peer("xarray", xarray)
          .target(TARGET)
          .run();
      if (python.ask(List.of("differences", source, ours))[0] != 0) {
        throw new IllegalStateException("xarray finds that the export differs from the source");
      }
    }
    bench.note(
        "The weather takes %d MB as the source, %d MB as an array, %d MB exported and %d MB rewritten by xarray."
            .formatted(
                Folders.size(source) >> 20,
                Folders.size(array) >> 20,
                Folders.size(ours) >> 20,
                Folders.size(theirs) >> 20));
  }

  private static Race.Timed timed(Bench bench, String statement) throws Exception {
    long start = System.nanoTime();
    bench.sql(statement).call();
    return new Race.Timed((System.nanoTime() - start) / 1e6, "written");
  }
}
