package io.github.ndarrayspark.sorted;

import io.github.ndarrayspark.testing.TestSpark;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * A random sorted table, written in overlapping appends with deletes between them. It has ties,
 * NULLs and, from some symbols on, ragged rows, so that tiles of every kind meet.
 */
final class RandomBooks {
  private static final String COLUMNS =
      "sym STRING, t TIMESTAMP, id INT, x DOUBLE, n BIGINT, f FLOAT, note STRING,"
          + " bid ARRAY<DOUBLE>, qty ARRAY<INT>";
  private static final String[] SYMBOLS = {null, "", "A", "AB", "B", "C", "D", "é"};
  private static final int LEVELS = 5;

  private final Random random;
  private int rows;

  private RandomBooks(long seed) {
    this.random = new Random(seed);
  }

  /** A session in which {@code books} is such a table. */
  static SparkSession session(long seed, int appends, int rowsOfAppend, int tileRows) {
    SparkSession spark = TestSpark.newSession();
    spark.sql(
        "CREATE TABLE ndarray.default.books (%s) USING ndarray".formatted(COLUMNS)
            + " OPTIONS (sort_columns 'sym,t,id', cell_capacity '%d')".formatted(tileRows));
    RandomBooks books = new RandomBooks(seed);
    for (int append = 0; append < appends; append++) {
      List<Row> rows = Stream.generate(books::row).limit(rowsOfAppend).toList();
      spark
          .createDataFrame(rows, StructType.fromDDL(COLUMNS))
          .write()
          .insertInto("ndarray.default.books");
      if (append % 2 == 1) {
        spark.sql("DELETE FROM ndarray.default.books WHERE n = " + append);
      }
    }
    return spark;
  }

  private Row row() {
    int symbol = random.nextInt(SYMBOLS.length);
    boolean isClean = symbol >= 4;
    int levels = isClean || random.nextBoolean() ? LEVELS : random.nextInt(LEVELS + 2);
    int best = 1000 + random.nextInt(3);
    List<Double> bid = new ArrayList<>();
    List<Integer> qty = new ArrayList<>();
    for (int level = 0; level < levels; level++) {
      bid.add(orNull(isClean, (best - level) / 100.0));
      qty.add(orNull(isClean, 100 * random.nextInt(4)));
    }
    return RowFactory.create(
        SYMBOLS[symbol],
        orNull(isClean, new Timestamp(1_700_000_000_000L + 600_000L * random.nextInt(200))),
        rows++,
        orNull(
            isClean,
            !isClean && random.nextInt(40) == 0 ? Double.NaN : random.nextInt(-40, 40) / 8.0),
        orNull(isClean, (long) random.nextInt(-10, 10)),
        orNull(isClean, random.nextFloat()),
        orNull(isClean, "n" + random.nextInt(5)),
        orNull(isClean, bid.toArray(Double[]::new)),
        orNull(isClean, qty.toArray(Integer[]::new)));
  }

  private <T> T orNull(boolean isClean, T value) {
    return !isClean && random.nextInt(8) == 0 ? null : value;
  }
}
