package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;

/** Smoothing, regridding and stations, beside xarray on Zarr. */
public final class ResamplingSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    if (!Peers.areInstalled(bench, "resampling")) {
      return;
    }
    Weather cube = Weather.observed(bench);
    cube.register("weather");
    // Evenly scattered, as grids.py places them.
    bench
        .spark()
        .sql(
            """
    CREATE OR REPLACE TEMPORARY VIEW stations AS
    SELECT id, id * 0.618034D % 1 * 170 - 85 AS lat, id * 0.754878D % 1 * 358 AS lon FROM range(0, 1000, 1, 1)
    """);
    try (Peers peers = new Peers(bench)) {
      for (GridQuery query : GridQuery.RESAMPLING) {
        if (bench.options().wants(query.key())) {
          bench
              .race("Resampling: " + query.title())
              .ours(() -> peers.ours(query, cube))
              .peer("xarray on Zarr", () -> peers.xarray(query, cube))
              .tolerance(2 * Peers.TOLERANCE)
              .target(2)
              .run();
        }
      }
    }
  }
}
