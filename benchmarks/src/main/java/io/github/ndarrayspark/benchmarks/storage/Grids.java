package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** The grids on which sizes and decoding are measured: turbulence in two forms, and real files. */
final class Grids {
  /** A NetCDF file or Zarr store, and the variables in it that count. */
  record Grid(String name, Path path, List<String> variables) {
    /** A request to sizes.py about its variables. */
    List<Object> request(String command) {
      return Stream.<Object>concat(Stream.of(command, path), variables.stream()).toList();
    }

    /** Imports the variables with every default but the given options. */
    Path imported(Bench bench, String... options) {
      Path array = bench.fresh("array");
      String chosen = "variables = '%s'".formatted(String.join(",", variables));
      bench
          .spark()
          .sql(
              "CREATE ARRAY '%s' FROM '%s' WITH (%s)"
                  .formatted(
                      array,
                      path,
                      Stream.concat(Stream.of(chosen), Stream.of(options))
                          .collect(Collectors.joining(", "))));
      return array;
    }
  }

  private Grids() {}

  static Grid temperature(Bench bench) throws Exception {
    return new Grid("turbulent temperature", turbulence(bench), List.of("t"));
  }

  static List<Grid> all(Bench bench, Python sizes) throws Exception {
    Path floats = turbulence(bench);
    Path packed = bench.cached("packed.zarr", path -> sizes.ask(List.of("pack", floats, path)));
    List<Grid> grids =
        new ArrayList<>(
            List.of(
                temperature(bench),
                new Grid("turbulent wind", floats, List.of("u", "v")),
                new Grid("turbulence packed in 16 bits", packed, List.of("t", "u", "v"))));
    Path data = bench.options().data();
    if (data == null) {
      bench.note("Skipped the real grids: give their folder with --data.");
      return grids;
    }
    for (Grid real :
        List.of(
            new Grid(
                "packed sea temperature",
                data.resolve("netcdf3/reduced.nc"),
                List.of("sst", "anom", "err", "ice")),
            new Grid(
                "monthly observations",
                data.resolve("netcdf3/bcsd_obs_1999.nc"),
                List.of("pr", "tas")),
            new Grid(
                "climate projection",
                data.resolve("netcdf4/A1B_north_america.nc"),
                List.of("air_temperature")),
            new Grid(
                "ocean model",
                data.resolve("netcdf4/nemo_1m_20150101-20150201_grid-T.nc"),
                List.of("tos")))) {
      if (Files.exists(real.path())) {
        grids.add(real);
      } else {
        bench.note("Skipped " + real.path().getFileName() + ", which is not in the data folder.");
      }
    }
    return grids;
  }

  /** Every tile of an array, with all its attributes fetched. */
  static List<TileCells> tiles(Path array) {
    Storage storage = Storage.at(array.toString(), new Configuration(false));
    Snapshot snapshot = ArrayLog.at(storage).latest();
    ArraySchema schema = snapshot.schema();
    Query query =
        new Query(
            schema,
            ReadTime.LATEST,
            Filter.Constant.ALL,
            IntStream.range(schema.rank(), schema.columnCount()).boxed().toList());
    SplitReader reader =
        new SplitReader(
            new TileFiles(storage, schema),
            query,
            ScanPlan.of(query, snapshot).whole(),
            Long.MAX_VALUE);
    return Stream.generate(reader::next)
        .takeWhile(Objects::nonNull)
        .map(cells -> cells.cells())
        .toList();
  }

  /** The numbers of a tile's attributes. */
  static int[] attributes(TileCells cells) {
    ArraySchema schema = cells.tile().file().schema();
    return IntStream.range(schema.rank(), schema.columnCount()).toArray();
  }

  private static Path turbulence(Bench bench) throws Exception {
    int steps = bench.scale(128, 32);
    return bench.cached(
        "turbulence-" + steps + ".zarr",
        path -> Python.run(bench, "turbulence.py", path.toString(), "--steps=" + steps));
  }
}
