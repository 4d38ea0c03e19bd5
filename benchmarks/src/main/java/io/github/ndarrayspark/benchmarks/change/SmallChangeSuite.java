package io.github.ndarrayspark.benchmarks.change;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The bytes that changing 100 scattered cells of a 1 GB array writes, log included. */
public final class SmallChangeSuite implements Suite {
  private static final long LIMIT_BYTES = 5_000_000;

  @Override
  public void run(Bench bench) throws Exception {
    SparkSession spark = bench.spark();
    int side = bench.scale(4000, 200);
    Path folder = bench.fresh("noise");
    String values =
        IntStream.range(0, 10)
            .mapToObj(i -> "rand(" + i + ") v" + i)
            .collect(Collectors.joining(", "));
    spark.sql(
        "CREATE ARRAY noise DIMS (y INT32 DOMAIN [0, %d), x INT32 DOMAIN [0, %d)) TILE_EXTENTS (256, 256) LOCATION '%s' AS SELECT int(id div %d) y, int(id %% %d) x, %s FROM range(%d)"
            .formatted(side, side, folder, side, side, values, side * side));
    bench.note("The array of noise takes %d MB.".formatted(Folders.size(folder) / 1_000_000));
    for (String statement :
        List.of("UPDATE noise SET v0 = -1 WHERE ", "DELETE FROM noise WHERE ")) {
      Random random = new Random(statement.length());
      String cells =
          IntStream.range(0, 100)
              .mapToObj(
                  i -> "(y = %d AND x = %d)".formatted(random.nextInt(side), random.nextInt(side)))
              .collect(Collectors.joining(" OR "));
      long before = Folders.size(folder);
      spark.sql(statement + cells).collect();
      bench.size(
          statement.split(" ", -1)[0] + " 100 cells: bytes written",
          Folders.size(folder) - before,
          "the limit",
          LIMIT_BYTES,
          1);
    }
    Row counts = spark.sql("SELECT count(*), count_if(v0 = -1) FROM noise").first();
    bench.note(
        "%d of its cells are gone, and %d updated."
            .formatted((long) side * side - counts.getLong(0), counts.getLong(1)));
  }
}
