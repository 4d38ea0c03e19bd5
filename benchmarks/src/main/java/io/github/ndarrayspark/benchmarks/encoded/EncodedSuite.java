package io.github.ndarrayspark.benchmarks.encoded;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.Aggregates;
import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.filter.BytesSet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * What work on the encoded form gains, on generated trades: whole queries beside Parquet, and then
 * single operations on one tile beside decoding it first. The columns have the shapes that the
 * encodings are made for, so these are not headline figures.
 */
public final class EncodedSuite implements Suite {
  private static final int TILE = 1 << 16;

  private Bench bench;

  @Override
  public void run(Bench given) throws Exception {
    bench = given;
    Dataset<Row> trades =
        bench
            .spark()
            .range(0, bench.scale(128, 2) * (long) TILE, 1, 2)
            .selectExpr(
                "id",
                "concat('STOCK-', int(300 * pow(rand(1), 2))) AS symbol",
                "int(pmod(hash(id div 700), 5)) AS session",
                "int(pmod(hash(bigint(id / 3 + sin(id))), 200)) AS trader",
                "round(100 + 9 * sin(id / 9000) + randn(2) / 5, 2) AS price",
                "CAST(100 * ceil(exp(randn(3))) AS DECIMAL(18, 2)) AS amount",
                "id * 1000 + bigint(rand(4) * 1000) AS micros");
    queries(trades);
    operations(trades.limit(TILE).collectAsList());
  }

  private void queries(Dataset<Row> trades) throws Exception {
    Path array =
        bench.cachedArray(
            "trades-array",
            path ->
                trades
                    .write()
                    .format("ndarray")
                    .option("dimensions", "id [0, 100000000)")
                    .option("tile_extents", TILE)
                    .save(path.toString()));
    Path parquet = bench.cached("trades-parquet", path -> trades.write().parquet(path.toString()));
    bench.spark().read().format("ndarray").load(array.toString()).createOrReplaceTempView("ours");
    bench.spark().read().parquet(parquet.toString()).createOrReplaceTempView("theirs");
    for (String query :
        List.of(
            "SELECT count(*) FROM @ WHERE symbol = 'STOCK-7'",
            "SELECT count(*) FROM @ WHERE price > 108 AND session = 2",
            "SELECT symbol, max(price) FROM @ GROUP BY 1 ORDER BY 1",
            "SELECT sum(amount), max(symbol) FROM @")) {
      bench
          .race("Trades: " + query.replace(" FROM @", ""))
          .ours(bench.sql(query.replace("@", "ours")))
          .peer("Parquet", bench.sql(query.replace("@", "theirs")))
          .run();
    }
  }

  private void operations(List<Row> rows) throws Exception {
    byte[] symbol = "STOCK-7".getBytes(StandardCharsets.UTF_8);
    BytesSet wanted = BytesSet.of(List.of(symbol));
    compare("symbol =", column(rows, "symbol", DType.STRING), v -> wanted.mask((BytesVector) v));
    compare("session =", column(rows, "session", DType.INT32), new Between(2, 2));
    compare("trader <", column(rows, "trader", DType.INT32), new Between(0, 20));
    compare(
        "price >",
        column(rows, "price", DType.FLOAT64),
        new Between(Values.key(108), Long.MAX_VALUE));
    compare("id between", column(rows, "id", DType.INT64), new Between(9_000, 20_000));
    compare(
        "micros between", column(rows, "micros", DType.INT64), new Between(9_000_000, 20_000_000));
    compare("a constant =", encoded(Vectors.repeat(DType.INT32, 7, TILE)), new Between(7, 7));
    race(
        "sum(amount)",
        column(rows, "amount", DType.decimal(18, 2)),
        array -> array.sum().longValue(),
        array -> Aggregates.sum(array.canonical(), null).longValue());
    race(
        "max(symbol)",
        column(rows, "symbol", DType.STRING),
        array -> Arrays.hashCode((byte[]) array.max()),
        array -> Arrays.hashCode((byte[]) Aggregates.bound(array.canonical(), 1)));
  }

  private void compare(String work, EncodedArray column, Match match) throws Exception {
    race(
        work,
        column,
        array -> Bits.count(array.mask(match), TILE),
        array -> Bits.count(match.mask(array.canonical()), TILE));
  }

  private void race(
      String work,
      EncodedArray column,
      ToLongFunction<EncodedArray> ours,
      ToLongFunction<EncodedArray> decoding)
      throws Exception {
    bench
        .race("100 tiles: %s on %s".formatted(work, column.describe()))
        .ours(() -> LongStream.range(0, 100).map(tile -> ours.applyAsLong(column)).sum())
        .peer(
            "decoding first",
            () -> LongStream.range(0, 100).map(tile -> decoding.applyAsLong(column)).sum())
        .rounds(1, bench.scale(31, 1))
        .run();
  }

  private static EncodedArray column(List<Row> rows, String name, DType type) {
    return encoded(
        Vectors.of(
            type,
            rows.stream()
                .map(row -> row.<Object>getAs(name))
                .map(
                    value ->
                        value instanceof BigDecimal exact
                            ? exact.unscaledValue().longValue()
                            : value)
                .toList()));
  }

  private static EncodedArray encoded(Vector values) {
    byte[] bytes = Codec.encode(values, null);
    return Codec.view(bytes, 0, bytes.length, values.type(), values.length());
  }
}
