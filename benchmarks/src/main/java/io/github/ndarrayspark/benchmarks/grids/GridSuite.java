package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A climate user's everyday SQL, beside xarray on Zarr and DuckDB on Parquet. */
public final class GridSuite implements Suite {
  private static final String XARRAY = "xarray on Zarr";
  private static final String DUCKDB = "DuckDB on Parquet";

  /** A peer whose first run takes this many times the other's cannot win, and runs no more. */
  private static final double HOPELESS = 2;

  private static final int WARM_UP_ROUNDS = 10;

  private Bench bench;
  private Peers peers;
  private Weather cube;

  @Override
  public void run(Bench given) throws Exception {
    bench = given;
    if (!Peers.areInstalled(bench, "the grids")) {
      return;
    }
    cube = Weather.observed(bench);
    cube.register("weather");
    cube.forecast().register("forecast");
    List<GridQuery> queries =
        GridQuery.PLAIN.stream().filter(query -> bench.options().wants(query.key())).toList();
    try (Peers started = new Peers(bench)) {
      peers = started;
      for (GridQuery query : queries) {
        peers.answer(query, cube);
      }
      warmUp(queries);
      if (bench.options().peers()) {
        peers.register(cube, "weather");
        peers.register(cube.forecast(), "forecast");
        raceAll(queries);
      } else {
        for (GridQuery query : queries) {
          timeAlone(query);
        }
      }
    }
    if (queries.isEmpty()) {
      bench.note(
          "No query was chosen; --only takes "
              + GridQuery.PLAIN.stream().map(GridQuery::key).toList());
    }
  }

  private void raceAll(List<GridQuery> queries) throws Exception {
    List<Result> results = new ArrayList<>();
    for (GridQuery query : queries) {
      results.add(race(query));
    }
    results.stream()
        .mapToDouble(result -> Math.log(result.advantage()))
        .average()
        .ifPresent(
            mean ->
                bench.note(
                    String.format(
                        Locale.ROOT,
                        "Grids: %.2fx the faster peer in the geometric mean of %d; the target is 2x.",
                        Math.exp(mean),
                        results.size())));
  }

  private Result race(GridQuery query) throws Exception {
    List<Double> expected = peers.answer(query, cube);
    double xarray = Peers.checked(XARRAY, query, peers.xarray(query, cube), expected).millis();
    double duckDb = Peers.checked(DUCKDB, query, peers.duckDb(query), expected).millis();
    Race race = bench.race("Grids: " + query.title()).ours(() -> peers.ours(query, cube));
    if (xarray < HOPELESS * duckDb) {
      race.peer(XARRAY, () -> peers.xarray(query, cube));
    }
    if (duckDb < HOPELESS * xarray) {
      race.peer(DUCKDB, () -> peers.duckDb(query));
    }
    bench.note(
        "%s, first runs: xarray %s, DuckDB %s."
            .formatted(
                query.title(), Measure.exactly(xarray, "ms"), Measure.exactly(duckDb, "ms")));
    return race.tolerance(2 * Peers.TOLERANCE).rounds(1, bench.options().rounds()).target(1).run();
  }

  private void timeAlone(GridQuery query) throws Exception {
    double[] millis = new double[bench.options().rounds()];
    for (int round = 0; round < millis.length; round++) {
      millis[round] = peers.ours(query, cube).millis();
    }
    bench.note("%s: %s".formatted(query.title(), Measure.of(millis, "ms")));
  }

  /** The JIT takes a core until it has compiled Spark's planner, which every query shares. */
  private void warmUp(List<GridQuery> queries) throws Exception {
    for (int round = 0; round < bench.scale(WARM_UP_ROUNDS, 0); round++) {
      for (GridQuery query : queries) {
        peers.ours(query, cube);
      }
    }
  }
}
