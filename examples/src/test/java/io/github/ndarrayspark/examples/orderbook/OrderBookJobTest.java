package io.github.ndarrayspark.examples.orderbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipInputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrderBookJobTest {
  private static final List<String> LADDERS =
      List.of("BidPrice", "BidOrderQty", "OfferPrice", "OfferOrderQty");

  @TempDir Path folder;

  @Test
  void agreesWithPlainJavaOnGeneratedBooks() throws Exception {
    List<String> lines = generate();
    runAndCompare(Files.write(folder.resolve("books.csv"), lines), lines);
  }

  @Test
  void agreesWithPlainJavaOnRealBooks() throws Exception {
    Path zip =
        TestSpark.projectRoot().resolve("../shared/data/orderbook/20211201snapshot_30stocks.zip");
    assumeTrue(Files.exists(zip), "The real snapshots are absent: " + zip);
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      in.getNextEntry();
      List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
      assertThat(lines).hasSize(32_973);
      runAndCompare(zip.normalize(), lines);
    }
  }

  @Test
  void namesTheColumnsThatAnotherCsvLacks() throws IOException {
    Path csv = Files.write(folder.resolve("other.csv"), List.of("a,b", "1,2"));

    assertThatThrownBy(() -> Snapshots.read(TestSpark.session(), csv.toString()))
        .hasMessageContainingAll("other.csv", "BidPrice0");
  }

  private void runAndCompare(Path csv, List<String> lines) throws Exception {
    OrderBookJob job = new OrderBookJob(TestSpark.newSession(), folder.resolve("out").toString());
    job.run(csv.toString());

    PlainBooks expected = new PlainBooks(lines);
    Map<Long, Double> amountDiff = byLine(job.table("factors"), "amtDiff");
    assertClose(amountDiff, expected.amountDiff);
    assertClose(byLine(job.table("factors"), "level10Diff"), expected.level10Diff);
    assertThat(byLine(job.table("streamed"), "amtDiff")).isEqualTo(amountDiff);
    Map<String, List<Double>> bars =
        job
            .table("bars")
            .selectExpr(
                "concat(SecurityID, ' ', unix_seconds(DateTime))",
                """
                concat(array(OpenPx, HighPx, LowPx, LastPx, TotalVolumeTrade, TotalValueTrade),
                  BidPrice0, BidOrderQty0, OfferPrice0, OfferOrderQty0)""")
            .collectAsList()
            .stream()
            .collect(Collectors.toMap(row -> row.getString(0), row -> List.copyOf(row.getList(1))));
    assertThat(bars).isEqualTo(expected.bars);
  }

  private static Map<Long, Double> byLine(Dataset<Row> table, String column) {
    return table.select("Line", column).collectAsList().stream()
        .collect(
            Collectors.toMap(
                row -> row.getLong(0), row -> row.isNullAt(1) ? Double.NaN : row.getDouble(1)));
  }

  /**
   * Amounts of up to billions are summed in another order, so they agree to a hundredth of a cent.
   */
  private static void assertClose(Map<Long, Double> actual, Map<Long, Double> expected) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (line, value) ->
            assertThat(actual.get(line)).as("line %d", line).isCloseTo(value, within(1e-4)));
  }

  /** Three symbols with repeated times, gaps between prices, and short and empty ladders. */
  private static List<String> generate() {
    Random random = new Random(3);
    StringJoiner header = new StringJoiner(",");
    header.add("SecurityID,DateTime,OpenPx,HighPx,LowPx,LastPx,TotalVolumeTrade,TotalValueTrade");
    LADDERS.forEach(ladder -> IntStream.range(0, 10).forEach(level -> header.add(ladder + level)));
    List<String> lines = new ArrayList<>(List.of(header.toString()));
    for (int second = 0; second < 900; second += random.nextInt(5)) {
      StringJoiner line = new StringJoiner(",").add("S" + random.nextInt(3));
      line.add(
          String.format(Locale.ROOT, "\"2021.12.01T09:%02d:%02d.000\"", second / 60, second % 60));
      random.ints(6, 1, 1000).forEach(value -> line.add(Integer.toString(value)));
      for (int direction : new int[] {-1, 1}) {
        int depth = random.nextInt(14);
        int cents = 1000 + direction * random.nextInt(4);
        for (int level = 0; level < 10; level++) {
          cents += direction * random.nextInt(1, 3);
          line.add(Double.toString(level < depth ? cents / 100.0 : 0));
        }
        random.ints(10, 1, 50).forEach(lots -> line.add(Integer.toString(100 * lots)));
      }
      lines.add(line.toString());
    }
    return lines;
  }
}
