package io.github.ndarrayspark.engine;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("kryo")
class MaintenanceTest {
  private static final String MARKER = "~erase-me-5d1c9e";
  private static final long NUMBER = 0x7A5C_3E1F_9B7D_2468L;

  private final SparkSession spark = TestSpark.newSession();

  @TempDir Path folder;

  @Test
  void purgeLeavesAnErasedValueInNoFile() throws Exception {
    create();
    spark.sql(
        "INSERT INTO a VALUES (1, '%s', %d), (2, '%s', %d), (3, 'stays', 3)"
            .formatted(MARKER, NUMBER, MARKER, NUMBER));
    long before = log().latest().systemTime();
    spark.sql("SELECT NDARRAY_FLUSH('a')").collectAsList();
    spark.sql("INSERT INTO a VALUES (1, 'new', 1)");
    spark.sql("DELETE FROM ARRAY a WHERE length(s) > 10");
    spark.sql("SELECT NDARRAY_COMPACT('a')").collectAsList();
    assertThat(
            rows(
                spark,
                "SELECT count(*) FROM NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME %d WHERE s = '%s'"
                    .formatted(before, MARKER)))
        .containsExactly("2");
    assertThat(filesHoldingTheMarker()).isNotEmpty();

    spark.sql("ALTER NDARRAY a SET (audit_retain_ms = 1)");
    Thread.sleep(20);
    spark.sql("SELECT NDARRAY_COMPACT('a')").collectAsList();

    assertThat(filesHoldingTheMarker()).isEmpty();
    Snapshot snapshot = ArrayLog.unshared(log().storage()).latest();
    assertThat(log().storage().list("data"))
        .extracting(StoredFile::path)
        .containsExactlyInAnyOrderElementsOf(
            snapshot.files().stream().map(DataFile::path).toList());
    Cells decoded =
        new Versions(new TileFiles(log().storage(), snapshot.schema()), snapshot.files())
            .nextBatch(Long.MAX_VALUE);
    assertThat(
            IntStream.range(0, decoded.length())
                .mapToObj(
                    cell -> Values.show(decoded.column(1), cell) + decoded.column(2).get(cell)))
        .containsExactly("'new'1", "'stays'3");
    List<DataFile> logged =
        ArrayLog.unshared(log().storage()).history().stream()
            .flatMap(commit -> commit.added().stream())
            .toList();
    assertThat(Stream.concat(logged.stream(), snapshot.files().stream()))
        .noneMatch(file -> holdsTheMarker(file.ranges()));
    assertThatThrownBy(
            () -> rows(spark, "SELECT * FROM NDARRAY_SLICE('a', {}) AS OF SYSTEM TIME " + before))
        .hasMessageContaining("HISTORY_PURGED");
  }

  @Test
  void smallCommitsAreCompactedByThemselvesAndKeepTheirHistory() {
    create();
    for (int write = 0; write < 30; write++) {
      spark.sql("INSERT INTO a VALUES (%d, 's', %d)".formatted(write % 7, write));
    }

    assertThat(log().latest().files()).hasSizeLessThan(14);
    assertThat(rows(spark, "SELECT sum(n) FROM a"))
        .containsExactly("" + IntStream.range(23, 30).sum());
    assertThat(rows(spark, "SELECT sum(n) FROM ndarray.default.a VERSION AS OF 9"))
        .containsExactly("" + IntStream.range(2, 9).sum());
  }

  @Test
  void failedAutomaticCompactionDoesNotFailTheWrite() throws IOException {
    create();
    spark.sql("INSERT INTO a VALUES (0, 'lost', 0)");
    Files.write(folder.resolve(log().latest().files().get(0).path()), new byte[3]);

    IntStream.range(1, 15)
        .forEach(x -> spark.sql("INSERT INTO a VALUES (%d, 's', 1)".formatted(x)));

    assertThat(log().history()).noneMatch(commit -> commit.operation().equals("COMPACT"));
    assertThat(rows(spark, "SELECT count(*) FROM a WHERE x > 0")).containsExactly("14");
  }

  @Test
  void distributedCompactionChangesNoAnswerAndSparesARunningRead() {
    create();
    spark.sql("INSERT INTO a SELECT id, NULL, id FROM range(300000)");
    spark.sql("INSERT INTO a SELECT id * 3, 'b', -id FROM range(100000)");
    spark.sql("DELETE FROM a WHERE x < 10");
    String digest =
        "SELECT count(*), sum(hash(x, s, n, _system_time)) FROM ndarray.default.a VERSION AS OF ";
    Supplier<List<List<String>>> answers =
        () -> Stream.of(1, 2, 3).map(version -> rows(spark, digest + version)).toList();
    List<List<String>> before = answers.get();
    Dataset<Row> planned = spark.sql(digest + 3);
    planned.queryExecution().executedPlan();

    spark.sql("SELECT NDARRAY_COMPACT('a')").collectAsList();

    assertThat(log().read(4).operation()).isEqualTo("COMPACT");
    assertThat(answers.get()).isEqualTo(before);
    assertThat(rows(planned)).isEqualTo(before.get(2));
    assertThat(rows(spark, "SELECT sum(cells) FROM NDARRAY_TILES('a')")).containsExactly("299990");
  }

  @Test
  void addedAttributeIsNullInOlderFilesUntilWritten() {
    create();
    spark.sql("INSERT INTO a VALUES (1, 'old', 1)");
    spark.sql("ALTER ARRAY a ADD ATTRS (w FLOAT64)");
    spark.sql("INSERT INTO a VALUES (2, 'new', 2, 0.5)");

    for (int round = 0; round < 2; round++) {
      assertThat(rows(spark, "SELECT x FROM a WHERE w IS NULL")).containsExactly("1");
      assertThat(rows(spark, "SELECT count(w), sum(w) FROM a")).containsExactly("1 | 0.5");
      spark.sql("SELECT NDARRAY_COMPACT('a')").collectAsList();
    }
  }

  private void create() {
    spark.sql(
        "CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 1000000)) ATTRS (s STRING, n INT64) TILE_EXTENTS (50000) LOCATION '%s'"
            .formatted(folder));
  }

  private ArrayLog log() {
    return ArrayRef.of(spark, "a", folder.toString()).log();
  }

  private List<Path> filesHoldingTheMarker() throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (holdsTheMarker(Files.readAllBytes(file))) {
          found.add(file);
        }
      }
    }
    return found;
  }

  private static boolean holdsTheMarker(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    byte[] number =
        ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(NUMBER).array();
    return text.contains(MARKER) || text.contains(new String(number, StandardCharsets.ISO_8859_1));
  }
}
