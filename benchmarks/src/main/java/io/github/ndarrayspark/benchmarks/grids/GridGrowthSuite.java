package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.util.List;

/** The cost of grid queries on ten times the steps, as a multiple of that on the standard cube. */
public final class GridGrowthSuite implements Suite {
  private static final List<GridQuery> QUERIES =
      List.of(GridQuery.CLIMATOLOGY, GridQuery.ANOMALY, GridQuery.ROLLING, GridQuery.PERCENTILE);

  @Override
  public void run(Bench bench) throws Exception {
    if (!Peers.areInstalled(bench, "the growth of grids")) {
      return;
    }
    Weather small = Weather.observed(bench);
    Weather large = small.longer(10);
    large.register("weather");
    try (Peers peers = new Peers(bench)) {
      for (GridQuery query : QUERIES) {
        peers.answer(query, small);
        peers.answer(query, large);
      }
      for (GridQuery query : QUERIES) {
        if (bench.options().wants(query.key())) {
          compare(bench, peers, query, List.of(large, small));
        }
      }
    }
  }

  /** An untimed round comes first, so the small cube meets code that the large one has warmed. */
  private static void compare(Bench bench, Peers peers, GridQuery query, List<Weather> cubes)
      throws Exception {
    int rounds = bench.options().rounds();
    double[][] millis = new double[cubes.size()][rounds];
    for (int round = bench.quick() ? 0 : -1; round < rounds; round++) {
      for (int side = 0; side < cubes.size(); side++) {
        cubes.get(side).register("weather");
        millis[side][Math.max(0, round)] = peers.ours(query, cubes.get(side)).millis();
      }
    }
    bench.report(
        new Result(
            "Ten times the grid: " + query.title(),
            Measure.of(millis[0], "ms"),
            "the grid",
            Measure.of(millis[1], "ms"),
            Result.Sense.SHARE,
            11));
  }
}
