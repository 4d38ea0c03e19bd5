package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Race;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.file.TileCells;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Decoding and encoding grids that are in memory, on one core, beside Pcodec. */
public final class DecodeSuite implements Suite {
  /** A small grid is gone through again until a run has so many values. */
  private static final int LEAST_VALUES = 2_000_000;

  @Override
  public void run(Bench bench) throws Exception {
    if (!Python.hasPeers(bench, "decoding beside Pcodec", SizeSuite.MODULES)) {
      return;
    }
    try (Python python = new Python(bench, "sizes.py")) {
      for (Grids.Grid grid : Grids.all(bench, python)) {
        List<TileCells> tiles = Grids.tiles(grid.imported(bench));
        long values = tiles.stream().mapToLong(TileCells::length).sum() * grid.variables().size();
        int times = (int) Math.max(1, LEAST_VALUES / values);
        Scratch scratch = new Scratch();
        race(
            bench,
            python,
            grid,
            "Decode",
            times,
            values,
            () -> {
              for (TileCells tile : tiles) {
                for (int column : Grids.attributes(tile)) {
                  tile.column(column, null, scratch);
                }
              }
            });
        if (!grid.name().startsWith("turbulent")) {
          continue;
        }
        race(
            bench,
            python,
            grid,
            "Encode",
            times,
            values,
            () -> {
              for (TileCells tile : tiles) {
                for (int column : Grids.attributes(tile)) {
                  Codec.encodeTile(tile.column(column), tile.box().shape(), List.of());
                }
              }
            });
      }
    }
    bench.note(
        "Our decoding includes checking each tile's checksum, its NULLs and unpacking to floats, and ran %s the Vector API. Pcodec has each variable whole, as its file stores it."
            .formatted(Kernels.BEST == Kernels.SCALAR ? "without" : "on"));
  }

  private static void race(
      Bench bench,
      Python python,
      Grids.Grid grid,
      String verb,
      int times,
      long values,
      Runnable ours)
      throws Exception {
    List<Object> request = new ArrayList<>(grid.request(verb.toLowerCase(Locale.ROOT)));
    request.add(1, times);
    Result result =
        bench
            .race(verb + " " + grid.name())
            .ours(
                () -> {
                  IntStream.range(0, times).forEach(time -> ours.run());
                  return values;
                })
            .peer(
                "Pcodec",
                () -> {
                  double[] reply = python.ask(request);
                  return new Race.Timed(reply[0], (long) reply[1]);
                })
            .target(verb.equals("Decode") ? 1 : Double.NaN)
            .run();
    bench.note(
        String.format(
            Locale.ROOT,
            "%s %s: %.2f ns a value.",
            verb,
            grid.name(),
            result.ours().median() * 1e6 / (double) (times * values)));
  }
}
