package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.benchmarks.cube.Cube;
import io.github.ndarrayspark.format.Slice;
import io.github.ndarrayspark.format.StoredArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.hadoop.conf.Configuration;

/**
 * Boxes of the cube through the Java API, beside Zarr, TileDB and Vortex through Python. Each side
 * is timed until it holds the box as one row-major array.
 */
public final class JavaApiSuite implements Suite {
  private static final Map<String, List<String>> FORMS =
      new TreeMap<>(
          Map.of(
              "TileDB", List.of("TileDB-small", "TileDB-large"),
              "Vortex", List.of("Vortex"),
              "Zarr", List.of("Zarr-small", "Zarr-large")));

  /** The answer weighs each cell by its place, counted round so many, so that order matters. */
  private static final int WEIGHTS = 7;

  @Override
  public void run(Bench bench) throws Exception {
    if (!Python.hasPeers(
        bench,
        "the Java API beside Zarr, TileDB and Vortex",
        "pyarrow",
        "tiledb",
        "vortex",
        "zarr")) {
      return;
    }
    Cube cube = Cube.standard(bench);
    String name = "cube-%d-%d".formatted(cube.steps(), cube.side());
    int threads = bench.options().threads();
    try (Python python = new Python(bench, "reads.py", String.valueOf(threads));
        BufferAllocator allocator = new RootAllocator()) {
      Path peers =
          bench.cached(
              name + "-peers",
              path ->
                  python.ask(
                      List.of("write", cube.raw(), path, cube.steps(), cube.side(), cube.side())));
      Path array =
          bench.cachedArray(
              name + "-imported",
              path ->
                  bench
                      .spark()
                      .sql(
                          "CREATE ARRAY '%s' FROM '%s'"
                              .formatted(path, peers.resolve("Zarr-large"))));
      StoredArray open = StoredArray.open(array.toString());
      Configuration settings = new Configuration();
      for (Map.Entry<String, List<Integer>> entry : boxes(cube.steps(), cube.side()).entrySet()) {
        List<Integer> box = entry.getValue();
        for (String mode : List.of("warm", "cold")) {
          Race race = bench.race("Java API, %s: %s".formatted(mode, entry.getKey())).target(1);
          race.ours(
              () -> {
                // The JVM has cached nothing under a new name.
                Path alias =
                    mode.equals("warm")
                        ? null
                        : Files.createSymbolicLink(bench.fresh("alias"), array.toAbsolutePath());
                return read(
                    () -> alias == null ? open : StoredArray.open(alias.toString(), settings),
                    box,
                    threads,
                    allocator);
              });
          FORMS.forEach(
              (peer, forms) ->
                  forms.forEach(
                      form -> race.peer(peer, () -> read(python, mode, peers.resolve(form), box))));
          if (mode.equals("cold")) {
            race.rounds(1, bench.options().rounds());
          }
          reportBestOfEach(bench, race.measure());
        }
      }
    }
    bench.note(
        "Our tiles are an import's. For each box, Zarr and TileDB use the faster of two tile shapes, TileDB has"
            + " vfs.min_batch_size at 0, and Vortex has its row numbers ready. Warm reads have the array open; cold ones"
            + " open it first. The files are in the system's cache for both.");
  }

  private static void reportBestOfEach(Bench bench, List<Result> results) {
    Map<String, Result> best = new TreeMap<>();
    results.forEach(
        result ->
            best.merge(
                result.peerName(),
                result,
                BinaryOperator.minBy(Comparator.comparingDouble(Result::advantage))));
    best.values().forEach(bench::report);
  }

  private static Map<String, List<Integer>> boxes(int steps, int side) {
    Map<String, List<Integer>> boxes = new LinkedHashMap<>();
    boxes.put("full scan", List.of(0, steps, 0, side, 0, side));
    boxes.put(
        "time series at a point",
        List.of(0, steps, side * 3 / 5, side * 3 / 5 + 1, side / 5, side / 5 + 1));
    boxes.put("one time step", List.of(steps * 2 / 5, steps * 2 / 5 + 1, 0, side, 0, side));
    boxes.put(
        "1% box",
        List.of(
            steps / 3,
            steps / 3 + steps / 4,
            side / 3,
            side / 3 + side / 5,
            side / 7,
            side / 7 + side / 5));
    return boxes;
  }

  private static Race.Timed read(Python python, String mode, Path form, List<Integer> box)
      throws IOException {
    double[] reply = python.ask(Stream.concat(Stream.of(mode, form), box.stream()).toList());
    return new Race.Timed(reply[0], List.of((long) reply[1], reply[2]));
  }

  private static Race.Timed read(
      Supplier<StoredArray> array, List<Integer> box, int threads, BufferAllocator allocator) {
    long start = System.nanoTime();
    Slice slice =
        array
            .get()
            .slice()
            .threads(threads)
            .range("t", box.get(0), box.get(1))
            .range("y", box.get(2), box.get(3))
            .range("x", box.get(4), box.get(5));
    try (FieldVector dense = slice.readDense("v", allocator)) {
      double millis = (System.nanoTime() - start) / 1e6;
      double sum = 0;
      for (int i = 0; i < dense.getValueCount(); i++) {
        sum += (i % WEIGHTS + 1.0) * dense.getDataBuffer().getFloat((long) i * Float.BYTES);
      }
      return new Race.Timed(
          millis, List.of((long) dense.getValueCount() - dense.getNullCount(), sum));
    }
  }
}
