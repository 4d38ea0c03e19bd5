package io.github.ndarrayspark.benchmarks.cube;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Race;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Tuple4;

/** The dense cube: {@link Turbulence} over (t, y, x). Its stored forms are made on first use. */
public record Cube(Bench bench, int steps, int side) {
  public static final int TILE_STEPS = 16;
  public static final int TILE_SIDE = 64;

  /** 256 x 512 x 512, or much less in a quick run. */
  public static Cube standard(Bench bench) {
    return new Cube(bench, bench.scale(256, 32), bench.scale(512, 128));
  }

  public long cells() {
    return (long) steps * side * side;
  }

  /** The cells in row-major order. */
  public Dataset<Row> rows() {
    return cells(1, side);
  }

  public void writeArray(Dataset<Row> rows, String path) {

    rows.write()
        .format("ndarray")
        .option("dimensions", "t [0, %d), y [0, %d), x [0, %d)".formatted(steps, side, side))
        .option("tile_extents", "%d, %d, %d".formatted(TILE_STEPS, TILE_SIDE, TILE_SIDE))
        .save(path);
  }

  /** Small row groups let the peer prune and split its files finely. Floats are split by byte. */
  public static DataFrameWriter<Row> parquet(Dataset<Row> rows) {
    return rows.write()
        .option("parquet.block.size", 8 << 20)
        .option("parquet.enable.bytestreamsplit", true)
        .option("parquet.enable.dictionary#v", false);
  }

  public Path array() throws Exception {
    return bench.cachedArray(name("array"), path -> writeArray(rows(), path.toString()));
  }

  /** The values in row-major order, as a file of little-endian floats. */
  public Path raw() throws Exception {
    return bench.cached(
        name("raw"),
        path -> {
          try (OutputStream out = Files.newOutputStream(path)) {
            ByteBuffer map =
                ByteBuffer.allocate(side * side * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (int step = 0; step < steps; step++) {
              map.asFloatBuffer().put(Turbulence.of(side).at(step));
              out.write(map.array());
            }
          }
        });
  }

  public Path rowMajorParquet() throws Exception {
    return bench.cached(name("row-major"), path -> parquet(rows()).parquet(path.toString()));
  }

  public Path tileSortedParquet() throws Exception {
    return bench.cached(
        name("tile-sorted"),
        path -> parquet(cells(TILE_STEPS, TILE_SIDE)).parquet(path.toString()));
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
    return "turbulence-%d-%d-%s".formatted(steps, side, form);
  }

  /** The cells block by block, where a block has so many steps and squares of the given side. */
  private Dataset<Row> cells(int depth, int width) {
    int size = side;
    Encoder<Tuple4<Integer, Integer, Integer, Float>> cell =
        Encoders.tuple(Encoders.INT(), Encoders.INT(), Encoders.INT(), Encoders.FLOAT());
    FlatMapFunction<Long, Tuple4<Integer, Integer, Integer, Float>> generate =
        first -> slab(size, first.intValue(), depth, width);
    return bench
        .spark()
        .range(0, steps, depth, bench.options().threads())
        .flatMap(generate, cell)
        .toDF("t", "y", "x", "v");
  }

  private static Iterator<Tuple4<Integer, Integer, Integer, Float>> slab(
      int side, int first, int depth, int width) {
    Turbulence field = Turbulence.of(side);
    float[][] maps =
        IntStream.range(first, first + depth).mapToObj(field::at).toArray(float[][]::new);
    int plane = width * width;
    return IntStream.range(0, depth * side * side)
        .mapToObj(
            i -> {
              int block = i / (depth * plane);
              int step = i / plane % depth;
              int y = block / (side / width) * width + i / width % width;
              int x = block % (side / width) * width + i % width;
              return new Tuple4<>(first + step, y, x, maps[step][y * side + x]);
            })
        .iterator();
  }
}
