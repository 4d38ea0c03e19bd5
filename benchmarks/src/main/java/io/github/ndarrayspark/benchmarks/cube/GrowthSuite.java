package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The costs of a cube with ten times the steps, as multiples of the standard cube's. */
public final class GrowthSuite implements Suite {
  private static final int FACTOR = 10;

  private Bench bench;

  @Override
  public void run(Bench given) throws Exception {
    bench = given;
    Cube small = Cube.standard(bench);
    Cube large = new Cube(bench, small.steps() * FACTOR, small.side(), small.variant());
    // The large write takes minutes, so it runs once, between the small ones.
    write(small, "small");
    double before = write(small, "small");
    double once = write(large, "large");
    double after = write(small, "small");
    report("write", new double[] {once}, new double[] {before, after}, 11);

    compare("full scan", Cube.scan("true"), FACTOR, bench.options().rounds(), 11);
    compare("a fixed slice", Cube.scan(small.slices().get("1% box")), 1, bench.scale(21, 2), 1.3);
  }

  private double write(Cube cube, String view) {
    Path path = bench.fresh(view);
    long start = System.nanoTime();
    cube.writeArray(cube.rows(), path.toString());
    double millis = (double) (System.nanoTime() - start) / 1e6;
    bench.spark().read().format("ndarray").load(path.toString()).createOrReplaceTempView(view);
    return millis;
  }

  /** The first half of the rounds warm up. */
  private void compare(String work, String sql, int moreCells, int rounds, double target)
      throws Exception {
    List<String> views = List.of("large", "small");
    double[][] millis = new double[2][rounds];
    long[] cells = new long[2];
    for (int round = -rounds / 2; round < rounds; round++) {
      for (int turn = 0; turn < 2; turn++) {
        int side = (round + turn) & 1;
        long start = System.nanoTime();
        cells[side] = bench.sql(sql.replace("@", views.get(side))).call().get(0).getLong(0);
        millis[side][Math.max(0, round)] = (double) (System.nanoTime() - start) / 1e6;
      }
      if (cells[0] != moreCells * cells[1]) {
        throw new IllegalStateException(work + " counted " + Arrays.toString(cells));
      }
    }
    report(work, millis[0], millis[1], target);
  }

  private void report(String work, double[] large, double[] small, double target) {
    bench.report(
        new Result(
            "Ten times the cube: " + work,
            Measure.of(large, "ms"),
            "the cube",
            Measure.of(small, "ms"),
            Result.Sense.SHARE,
            target));
  }
}
