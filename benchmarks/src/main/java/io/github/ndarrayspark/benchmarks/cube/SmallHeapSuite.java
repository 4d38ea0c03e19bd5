package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;

/** Writes the cube afresh and scans it, to show that both fit the heap that it is given. */
public final class SmallHeapSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Cube cube = Cube.standard(bench);
    Path path = bench.fresh("array");
    cube.writeArray(cube.rows(), path.toString());
    cube.register();
    bench.spark().read().format("ndarray").load(path.toString()).createOrReplaceTempView("tiled");
    cube.race("Cube: full scan after writing it", Cube.scan("true")).rounds(1, 3).target(1.5).run();
  }
}
