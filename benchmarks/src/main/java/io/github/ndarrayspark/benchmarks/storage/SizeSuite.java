package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Python;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.format.StoredArray;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The bytes that real files and turbulence take, metadata included, beside Parquet, Zarr, TileDB
 * and Pcodec.
 */
public final class SizeSuite implements Suite {
  static final String[] MODULES = {"netCDF4", "pcodec", "tiledb", "zarr"};

  private static final double PARQUET_SHARE = 0.7;
  private static final String FOLD = "fold_columns = 'true'";

  /**
   * A file below the data folder.
   *
   * @param options how to read it, as in SQL
   * @param share the most that ours should be of Parquet's size
   */
  private record Sample(String name, String path, String options, double share) {
    Sample(String name, String path) {
      this(name, path, "", PARQUET_SHARE);
    }

    boolean isGrid() {
      return path.endsWith(".nc") || path.contains(".zarr");
    }
  }

  private static final List<Sample> SAMPLES =
      List.of(
          new Sample("sea temperature", "netcdf3/reduced.nc"),
          new Sample("monthly observations", "netcdf3/bcsd_obs_1999.nc"),
          new Sample("climate projection", "netcdf4/A1B_north_america.nc"),
          new Sample("ocean model", "netcdf4/nemo_1m_20150101-20150201_grid-T.nc"),
          new Sample("photograph", "zarr/v2/astronaut.zarr/zlib"),
          new Sample("gene counts", "tenx"),
          new Sample("earthquakes", "points/earthquakes-23k.csv"),
          new Sample(
              "books of 30 stocks", "orderbook/20211201snapshot_30stocks.zip", FOLD, PARQUET_SHARE),
          new Sample("book of one day", "orderbook/sse_600519_20230201_snapshot.csv", FOLD, 1),
          new Sample(
              "book of 50 levels",
              "orderbook/MSFT_2012-06-21_34200000_37800000_orderbook_50.csv",
              "header = 'false', fold_repeating = 'askPrice,askSize,bidPrice,bidSize'",
              1));

  @Override
  public void run(Bench bench) throws Exception {
    if (Python.hasPeers(bench, "the sizes of grids beside Pcodec", MODULES)) {
      try (Python python = new Python(bench, "sizes.py")) {
        grids(bench, python);
        rounded(bench, python);
      }
    }
    if (bench.options().data() == null) {
      bench.note("Skipped the sizes of real files: give their folder with --data.");
      return;
    }
    try (Python python =
        Python.hasPeers(bench, "the sizes of Zarr and TileDB", MODULES)
            ? new Python(bench, "sizes.py")
            : null) {
      for (Sample sample : SAMPLES) {
        Path file = bench.options().data().resolve(sample.path());
        if (Files.exists(file)) {
          measure(bench, sample, file, python);
        } else {
          bench.note("Skipped the size of " + sample.path() + ", which is not in the data folder.");
        }
      }
    }
    bench.note(
        "Peers' sizes are with Zstandard at level 9. Parquet holds the same rows in one file, in the"
            + " smaller of its two page formats.");
  }

  /**
   * Pcodec is only a codec, so its bytes stand beside those of our tiles, and beside all of ours.
   */
  private static void grids(Bench bench, Python python) throws Exception {
    for (Grids.Grid grid : Grids.all(bench, python)) {
      Path array = grid.imported(bench);
      long tiles =
          Grids.tiles(array).stream()
              .mapToLong(
                  cells ->
                      IntStream.of(Grids.attributes(cells)).mapToLong(cells.tile()::bytes).sum())
              .sum();
      long pcodec = (long) python.ask(grid.request("pcodec"))[0];
      bench.size("Size of the values: " + grid.name(), tiles, "Pcodec", pcodec, 1);
      bench.size(
          "Size with metadata: " + grid.name(),
          Folders.size(array),
          "Pcodec, without",
          pcodec,
          Double.NaN);
      if (Files.isDirectory(grid.path())) {
        double[] sizes = python.ask(grid.request("grid"));
        bench.size("Size: " + grid.name(), Folders.size(array), "Zarr", (long) sizes[0], 1);
        bench.size("Size: " + grid.name(), Folders.size(array), "TileDB", (long) sizes[1], 1);
      }
    }
  }

  /** From 256 K up, 14 bits are the fewest that keep an error within 0.01 K. */
  private static void rounded(Bench bench, Python python) throws Exception {
    Grids.Grid grid = Grids.temperature(bench);
    double[] zarr = python.ask(List.of("bitround", grid.path(), "t", 14));
    long exact = Folders.size(grid.imported(bench));
    long absolute = Folders.size(grid.imported(bench, "absolute_error = 0.01"));
    long bits = Folders.size(grid.imported(bench, "mantissa_bits = 14"));
    bench.size("Size: temperature within 0.01 K", absolute, "lossless", exact, 0.5);
    bench.size(
        "Size: temperature within 0.01 K", absolute, "Zarr, bit rounding", (long) zarr[0], 1);
    bench.size("Size: temperature to 14 bits", bits, "Zarr, bit rounding", (long) zarr[0], 1);
    bench.note(
        String.format(
            Locale.ROOT, "The greatest error of Zarr's bit rounding is %.4f K.", zarr[1]));
  }

  private static void measure(Bench bench, Sample sample, Path file, Python python)
      throws Exception {
    SparkSession spark = bench.spark();
    Path array = bench.fresh("array");
    String options = sample.options().isEmpty() ? "" : " WITH (" + sample.options() + ")";
    spark.sql("CREATE ARRAY '%s' FROM '%s'%s".formatted(array, file, options));
    Dataset<Row> rows = spark.read().format("ndarray").load(array.toString());
    List<String> dimensions = StoredArray.open(array.toString()).dimensions();
    Column[] order = dimensions.stream().map(rows::col).toArray(Column[]::new);
    Dataset<Row> ordered = rows.coalesce(1).sortWithinPartitions(order);
    Path first = parquet(bench, ordered, "PARQUET_1_0");
    Path second = parquet(bench, ordered, "PARQUET_2_0");

    String work = "Size: " + sample.name();
    long ours = Folders.size(array);
    bench.size(
        work, ours, "Parquet", Math.min(Folders.size(first), Folders.size(second)), sample.share());
    if (python != null) {
      List<Object> request = new ArrayList<>(List.of("parquet", first));
      if (sample.isGrid()) {
        boolean isZarr = Files.isDirectory(file);
        request = new ArrayList<>(List.of(isZarr ? "zarr" : "grid", file));
        request.addAll(isZarr ? List.of() : List.of(rows.columns()));
      }
      double[] sizes = python.ask(request);
      bench.size(work, ours, "Zarr", (long) sizes[0], 1);
      bench.size(work, ours, "TileDB", (long) sizes[1], 1);
    }
  }

  private static Path parquet(Bench bench, Dataset<Row> rows, String version) {
    Path path = bench.fresh("parquet");
    String timestamps = "spark.sql.parquet.outputTimestampType";
    bench.spark().conf().set(timestamps, "TIMESTAMP_MICROS");
    try {
      rows.write()
          .option("parquet.writer.version", version)
          .option("parquet.compression.codec.zstd.level", 9)
          .parquet(path.toString());
    } finally {
      bench.spark().conf().unset(timestamps);
    }
    return path;
  }
}
