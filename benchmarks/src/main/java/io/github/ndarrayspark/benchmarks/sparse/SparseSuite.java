package io.github.ndarrayspark.benchmarks.sparse;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Suite;

/** A box over clustered points. */
public final class SparseSuite implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Points points = new Points(bench);
    bench
        .spark()
        .read()
        .format("ndarray")
        .load(points.array().toString())
        .createOrReplaceTempView("points");
    bench
        .spark()
        .read()
        .parquet(points.zOrderedParquet().toString())
        .createOrReplaceTempView("z_ordered");
    bench.size(
        "Points: size",
        Folders.size(points.array()),
        "Parquet in Z-order",
        Folders.size(points.zOrderedParquet()),
        Double.NaN);
    bench
        .race("Points: box")
        .ours(bench.sql(Points.box().replace("@", "points")))
        .peer("Parquet in Z-order", bench.sql(Points.box().replace("@", "z_ordered")))
        .rounds(bench.scale(10, 1), bench.scale(11, 2))
        .target(2)
        .run();
  }
}
