package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Race;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The dense cube: a smooth field plus noise of up to 0.5, with two decimals, over (t, y, x). Its
 * stored forms are made on first use.
 *
 * @param variant tells one field from another of the same shape
 */
public record Cube(Bench bench, int steps, int side, int variant) {
  public static final int TILE_STEPS = 16;
  public static final int TILE_SIDE = 64;

  /** 256 x 512 x 512, or much less in a quick run. */
  public static Cube standard(Bench bench) {
    return new Cube(bench, bench.scale(256, 32), bench.scale(512, 128), 0);
  }

  public Cube other() {
    return new Cube(bench, steps, side, variant + 1);
  }

  public long cells() {
    return (long) steps * side * side;
  }

  /** The cells in row-major order. */
  public Dataset<Row> rows() {
    return cells(
        "id div %d".formatted(side * side),
        "id div %d %% %d".formatted(side, side),
        "id % " + side);
  }

  public void writeArray(Dataset<Row> rows, String path) {
    writeArray(rows, path, "%d, %d, %d".formatted(TILE_STEPS, TILE_SIDE, TILE_SIDE));
  }

  private void writeArray(Dataset<Row> rows, String path, String tileExtents) {
    rows.write()
        .format("ndarray")
        .option("dimensions", "t [0, %d), y [0, %d), x [0, %d)".formatted(steps, side, side))
        .option("tile_extents", tileExtents)
        .save(path);
  }

  /** Row groups of 8 MB let the peer prune and split its files finely. */
  public static DataFrameWriter<Row> parquet(Dataset<Row> rows) {
    return rows.write().option("parquet.block.size", 8 << 20);
  }

  public Path array() throws Exception {
    return bench.cachedArray(name("array"), path -> writeArray(rows(), path.toString()));
  }

  /** The same cells in tiles that are one step deep. */
  public Path flatArray() throws Exception {
    String extents = "1, %d, %d".formatted(side / 4, side);
    return bench.cachedArray(name("flat"), path -> writeArray(rows(), path.toString(), extents));
  }

  public Path rowMajorParquet() throws Exception {
    return bench.cached(name("row-major"), path -> parquet(rows()).parquet(path.toString()));
  }

  public Path tileSortedParquet() throws Exception {
    int across = side / TILE_SIDE;
    int plane = TILE_SIDE * TILE_SIDE;
    String tile = "id div " + TILE_STEPS * plane;
    Dataset<Row> rows =
        cells(
            "%s div %d * %d + id div %d %% %d"
                .formatted(tile, across * across, TILE_STEPS, plane, TILE_STEPS),
            "%s div %d %% %d * %d + id div %d %% %d"
                .formatted(tile, across, across, TILE_SIDE, TILE_SIDE, TILE_SIDE),
            "%s %% %d * %d + id %% %d".formatted(tile, across, TILE_SIDE, TILE_SIDE));
    return bench.cached(name("tile-sorted"), path -> parquet(rows).parquet(path.toString()));
  }

  /** Registers the views {@code tiled}, {@code row_major} and {@code tile_sorted}. */
  public void register() throws Exception {
    SparkSession spark = bench.spark();
    spark.read().format("ndarray").load(array().toString()).createOrReplaceTempView("tiled");
    spark.read().parquet(rowMajorParquet().toString()).createOrReplaceTempView("row_major");
    spark.read().parquet(tileSortedParquet().toString()).createOrReplaceTempView("tile_sorted");
  }

  /** A race of one query, with {@code @} for the table, over the registered views. */
  public Race race(String work, String sql) {
    return bench
        .race(work)
        .ours(bench.sql(sql.replace("@", "tiled")))
        .peer("Parquet, row-major", bench.sql(sql.replace("@", "row_major")))
        .peer("Parquet, tile-sorted", bench.sql(sql.replace("@", "tile_sorted")));
  }

  /** The three slices, by name, as conditions. */
  public Map<String, String> slices() {
    Map<String, String> slices = new LinkedHashMap<>();
    slices.put("time series at a point", "y = %d AND x = %d".formatted(side * 3 / 5, side / 5));
    slices.put("one time step", "t = " + steps * 2 / 5);
    // A quarter of the steps and a fifth of each side, off the tiles' borders.
    slices.put(
        "1% box",
        "t >= %d AND t < %d AND y >= %d AND y < %d AND x >= %d AND x < %d"
            .formatted(
                steps / 3,
                steps / 3 + steps / 4,
                side / 3,
                side / 3 + side / 5,
                side / 7,
                side / 7 + side / 5));
    return slices;
  }

  /** A query that needs every column of every matching cell as a row, and cannot be pushed down. */
  public static String scan(String condition) {
    return "SELECT count(*), sum(t + y + x + double(v)) FROM @ WHERE " + condition;
  }

  String name(String form) {
    return "cube-%d-%d-%d-%s".formatted(steps, side, variant, form);
  }

  private Dataset<Row> cells(String t, String y, String x) {
    String smooth =
        "15 + 10 * sin(y / 80D) * cos(x / 60D) + 5 * sin(t / 20D + %d)".formatted(variant);
    String noise = "pmod(xxhash64(t, y, x, %d), 101) - 50".formatted(variant);
    return bench
        .spark()
        .range(0, cells(), 1, bench.options().threads())
        .selectExpr("int(" + t + ") AS t", "int(" + y + ") AS y", "int(" + x + ") AS x")
        .selectExpr("*", "float((floor(100 * (%s)) + %s) / 100D) AS v".formatted(smooth, noise));
  }
}
