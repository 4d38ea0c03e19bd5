package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.util.List;

/** Reduces the cube along each axis. */
public final class ReduceSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Cube cube = Cube.standard(bench);
    cube.register();
    for (List<String> axes :
        List.of(List.of("t", "y", "x"), List.of("y", "t", "x"), List.of("x", "t", "y"))) {
      String reduced =
          "SELECT %s AS a, %s AS b, avg(v) AS mean FROM @ GROUP BY 1, 2"
              .formatted(axes.get(1), axes.get(2));
      cube.race(
              "Cube: mean over " + axes.get(0),
              "SELECT count(*), sum(mean * (a + 2 * b)) FROM (" + reduced + ")")
          .target(10)
          .run();
    }
  }
}
