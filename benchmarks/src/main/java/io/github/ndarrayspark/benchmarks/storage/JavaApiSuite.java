package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.benchmarks.cube.Cube;
import io.github.ndarrayspark.format.Slice;
import io.github.ndarrayspark.format.StoredArray;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.util.TransferPair;

/**
 * Boxes of the cube through the Java API, beside Zarr, TileDB and Vortex through Python. Each side
 * has its array open, and is timed until all values of the box are in memory at once.
 */
public final class JavaApiSuite implements Suite {
  private static final Map<String, List<String>> FORMS =
      new TreeMap<>(
          Map.of(
              "TileDB", List.of("TileDB-small", "TileDB-large"),
              "Vortex", List.of("Vortex"),
              "Zarr", List.of("Zarr-small", "Zarr-large")));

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
    int steps = cube.steps();
    int side = cube.side();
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

    int threads = bench.options().threads();
    try (Python python = new Python(bench, "reads.py", String.valueOf(threads));
        BufferAllocator allocator = new RootAllocator()) {
      Path peers =
          bench.cached(
              "cube-%d-%d-peers".formatted(steps, side),
              path ->
                  python.ask(List.of("write", cube.rowMajorParquet(), path, steps, side, side)));
      Slice values =
          StoredArray.open(cube.array().toString()).slice().columns("v").threads(threads);
      for (Map.Entry<String, List<Integer>> box : boxes.entrySet()) {
        Slice slice = within(values, box.getValue());
        for (Map.Entry<String, List<String>> peer : FORMS.entrySet()) {
          Race race = bench.race("Java API: " + box.getKey()).ours(() -> read(slice, allocator));
          for (String form : peer.getValue()) {
            race.peer(peer.getKey(), () -> read(python, peers.resolve(form), box.getValue()));
          }
          race.target(1).run();
        }
      }
      // Vortex's row order suits this box best, and so would tiles that are one step deep.
      List<Integer> step = boxes.get("one time step");
      Slice flat =
          within(
              StoredArray.open(cube.flatArray().toString()).slice().columns("v").threads(threads),
              step);
      bench
          .race("Java API: one time step, tiles one step deep")
          .ours(() -> read(flat, allocator))
          .peer("Vortex", () -> read(python, peers.resolve("Vortex"), step))
          .run();
    }
    bench.note(
        "For each box, Zarr and TileDB use the faster of two tile shapes, and Vortex has its row"
            + " numbers ready.");
  }

  private static Slice within(Slice slice, List<Integer> box) {
    return slice
        .range("t", box.get(0), box.get(1))
        .range("y", box.get(2), box.get(3))
        .range("x", box.get(4), box.get(5));
  }

  private static Race.Timed read(Python python, Path form, List<Integer> box) throws IOException {
    double[] reply = python.ask(Stream.concat(Stream.of("read", form), box.stream()).toList());
    return new Race.Timed(reply[0], List.of((long) reply[1], reply[2]));
  }

  private static Race.Timed read(Slice slice, BufferAllocator allocator) throws IOException {
    List<ValueVector> batches = new ArrayList<>();
    long start = System.nanoTime();
    try (ArrowReader reader = slice.read(allocator)) {
      FieldVector values = reader.getVectorSchemaRoot().getVector(0);
      while (reader.loadNextBatch()) {
        TransferPair kept = values.getTransferPair(allocator);
        kept.transfer();
        batches.add(kept.getTo());
      }
    }
    double millis = (System.nanoTime() - start) / 1e6;
    long cells = 0;
    double sum = 0;
    for (ValueVector batch : batches) {
      try (batch) {
        cells += batch.getValueCount();
        sum += sum(batch);
      }
    }
    return new Race.Timed(millis, List.of(cells, sum));
  }

  private static double sum(ValueVector batch) {
    FloatBuffer values =
        batch
            .getDataBuffer()
            .nioBuffer(0, Float.BYTES * batch.getValueCount())
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    double sum = 0;
    for (int i = 0; i < values.limit(); i++) {
      sum += values.get(i);
    }
    return sum;
  }
}
