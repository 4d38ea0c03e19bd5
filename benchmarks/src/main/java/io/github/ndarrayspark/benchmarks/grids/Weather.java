package io.github.ndarrayspark.benchmarks.grids;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A cube of turbulence.py, 120 x 240 cells a step. Each form of it is written on first use. */
record Weather(Bench bench, int steps, int seed, boolean windy) {
  static Weather observed(Bench bench) {
    return new Weather(bench, bench.scale(1460, 73), 17, true);
  }

  /** Temperatures of the same climate, with other weather. */
  Weather forecast() {
    return new Weather(bench, steps, seed + 1, false);
  }

  /** These temperatures, continued to so many times the steps. */
  Weather longer(int factor) {
    return new Weather(bench, steps * factor, seed, false);
  }

  String name() {
    return "weather-%d-%d%s".formatted(steps, seed, windy ? "-wind" : "");
  }

  Path zarr() throws Exception {
    return bench.cached(
        name() + ".zarr",
        path -> {
          List<String> arguments =
              new ArrayList<>(List.of(path.toString(), "--steps=" + steps, "--seed=" + seed));
          if (!windy) {
            arguments.add("--no-wind");
          }
          Python.run(bench, "turbulence.py", arguments.toArray(String[]::new));
        });
  }

  /** Imports the cube with every default, and gives the array this name in Spark. */
  void register(String name) throws Exception {
    Path array =
        bench.cachedArray(
            name() + ".array",
            path ->
                bench
                    .spark()
                    .sql(
                        "CREATE ARRAY `%s` FROM '%s' LOCATION '%s'"
                            .formatted(name(), zarr(), path)));
    bench.sql("DROP ARRAY IF EXISTS " + name).call();
    bench
        .sql("CREATE TABLE ndarray.default.%s USING ndarray LOCATION '%s'".formatted(name, array))
        .call();
  }
}
