package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import io.github.ndarrayspark.integration.s3.FaultProxy.Fault;
import io.github.ndarrayspark.integration.s3.S3Server;
import io.github.ndarrayspark.integration.store.S3;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** SQL on arrays in a warehouse on S3. */
class SparkOnS3Test {
  private static final String GRID =
      "CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 1024), y INT64 DOMAIN [0, 1024)) ATTRS (v INT64) TILE_EXTENTS (32, 32) ";
  private static final String TOTALS = "SELECT count(*), sum(x + y + v) FROM a";

  private static SparkSession shared;

  private final FaultProxy proxy = S3.proxy();
  private final String warehouse = S3.newFolder();
  private final SparkSession spark = shared.newSession();

  @BeforeAll
  static void start() {
    shared = RetryingSpark.start(S3.settings(S3.proxy().port()));
  }

  @AfterAll
  static void stop() {
    shared.stop();
  }

  @BeforeEach
  void useWarehouse() {
    SparkSession.setActiveSession(spark);
    spark.conf().set("spark.ndarray.warehouse", warehouse);
  }

  @AfterEach
  void mend() {
    proxy.reset();
    proxy.delay(Duration.ZERO);
  }

  @Test
  void anArrayLivesItsWholeLifeAndCredentialsAppearNowhere() {
    StringWriter shown = new StringWriter();
    String logged =
        LogCapture.during(
            () -> {
              run(
                  GRID + "WITH (audit_retain_ms = 0)",
                  fill(64, "1"),
                  "INSERT INTO ARRAY a VALUES (3, 4, 50)");
              run(
                  "DELETE FROM ARRAY a WHERE x >= 10",
                  "SELECT NDARRAY_COMPACT('a')",
                  "SELECT NDARRAY_FLUSH('a')");
              assertThat(rows("SELECT count(*), sum(v) FROM NDARRAY_SLICE('a', {y: [0, 8)})"))
                  .containsExactly("80 | 129");
              for (String query :
                  List.of(
                      "EXPLAIN EXTENDED " + TOTALS,
                      "EXPLAIN EXTENDED " + fill(1, "1"),
                      "DESCRIBE ARRAY a",
                      "DESCRIBE EXTENDED ndarray.default.a",
                      "SHOW CREATE TABLE ndarray.default.a",
                      "SHOW ARRAYS",
                      "SELECT * FROM NDARRAY_HISTORY('a')",
                      "SELECT * FROM NDARRAY_TILES('a')")) {
                shown.append(rows(query).toString());
              }
              proxy.inject(request -> Fault.STATUS_500);
              assertThatThrownBy(() -> run(TOTALS))
                  .satisfies(failure -> failure.printStackTrace(new PrintWriter(shown, true)));
              proxy.reset();
            });

    assertThat(logged).contains("Job");
    assertHoldsNoCredentials(
        logged + shown + contents(Storage.at(warehouse, S3.configuration()), ""));
    run("DROP ARRAY a PURGE");
    assertThat(contents(Storage.at(warehouse, S3.configuration()), "")).isEmpty();
  }

  @Test
  void credentialsGivenAsOptionsAreNotStored() {
    String path = warehouse + "/b";
    try {
      spark
          .range(3)
          .write()
          .format("ndarray")
          .option("fs.s3a.secret.key", S3Server.SECRET_KEY)
          .save(path);
    } catch (ArrayException refused) {
      assertHoldsNoCredentials(refused.getMessage());
    }

    assertHoldsNoCredentials(contents(Storage.at(warehouse, S3.configuration()), ""));
  }

  @Test
  void aSliceOfOneFileTakesFewRequests() {
    run(GRID, fill(512, "xxhash64(id)"), "SELECT NDARRAY_FLUSH('a')");
    // Under a name that this JVM has not seen, nothing about the array is cached.
    Storage cold = S3.newStorage();
    copy(array(), cold, "");
    assertThat(cold.list(Vacuum.DATA)).hasSize(1);
    proxy.delay(Duration.ofMillis(20));
    proxy.reset();

    assertThat(
            rows(
                "SELECT count(*), sum(x), count(DISTINCT v) FROM NDARRAY_SLICE('%s', {y: [100, 102)})"
                    .formatted(cold.location())))
        .containsExactly("1024 | 261632 | 1024");

    Map<Boolean, List<FaultProxy.Request>> requests =
        proxy.requests().stream()
            .collect(Collectors.partitioningBy(request -> request.target().contains("/data/")));
    assertThat(requests.get(false)).as("to open").hasSizeBetween(1, 5);
    assertThat(requests.get(true)).as("to slice").hasSizeBetween(2, 4);
  }

  @Test
  void severalFilesAreReadSideBySide() {
    run(GRID);
    run(
        IntStream.range(0, 6)
            .mapToObj(i -> "INSERT INTO ARRAY a VALUES (%d, 0, 1)".formatted(100 * i))
            .toArray(String[]::new));
    proxy.delay(Duration.ofMillis(20));
    proxy.reset();

    assertThat(rows(TOTALS)).containsExactly("6 | 1506");
    assertThat(proxy.mostAtOnce()).isGreaterThan(2);
  }

  @Test
  @Tag("slow")
  void tasksThatRunTwiceCountOnce() {
    run(
        GRID + "WITH (duplicates = 'allow')",
        "CREATE TABLE ndarray.default.t (id BIGINT) USING ndarray");

    for (String statement :
        List.of(
            fill(500, "1"),
            fill(500, "2"),
            "INSERT INTO t SELECT * FROM range(0, 1000, 1, 3)",
            "DELETE FROM ARRAY a WHERE v = 1 AND x = 0",
            "SELECT NDARRAY_COMPACT('a')")) {
      assertThat(RetryingSpark.runningTasksTwice(spark, () -> run(statement)))
          .as(statement)
          .isPositive();
    }

    assertThat(rows("SELECT v, count(*) FROM a GROUP BY v ORDER BY v"))
        .containsExactly("1 | 249500", "2 | 250000");
    assertThat(rows("SELECT count(*), sum(id + 0) FROM t")).containsExactly("1000 | 499500");
    ArrayLog log = ArrayLog.at(array());
    assertThat(Vacuum.of(log.withClock(() -> Long.MAX_VALUE / 4)).run()).hasSizeGreaterThan(2);
    assertThat(rows("SELECT count(*), sum(v + 0) FROM a")).containsExactly("499500 | 749500");
  }

  @Test
  @Tag("slow")
  void aTaskThatFailsIsRetriedAndAJobThatFailsChangesNothing() {
    run(GRID + "WITH (duplicates = 'allow')");
    AtomicReference<String> firstFile = new AtomicReference<>();
    proxy.inject(
        request ->
            request.puts(".parquet")
                    && firstFile
                        .updateAndGet(first -> first == null ? request.target() : first)
                        .equals(request.target())
                ? Fault.DONE_BUT_500
                : Fault.NONE);
    run(fill(10, "1"));
    assertThat(proxy.requests().stream().filter(request -> request.puts(".parquet")).distinct())
        .hasSize(2);

    proxy.inject(request -> request.puts(".parquet") ? Fault.DONE_BUT_500 : Fault.NONE);
    assertThatThrownBy(() -> run(fill(10, "2")))
        .hasMessageContainingAll("STORAGE_FAILURE", ".parquet");
    proxy.reset();

    assertThat(rows(TOTALS)).containsExactly("100 | 1000");
    assertThat(array().list(Vacuum.DATA)).hasSize(1);
  }

  @Test
  @Tag("slow")
  void aCommitInDoubtKeepsItsFiles() {
    run(GRID);
    AtomicBoolean lost = new AtomicBoolean();
    proxy.inject(
        request -> {
          if (lost.get()) {
            return request.target().endsWith(".commit") ? Fault.STATUS_500 : Fault.NONE;
          }
          lost.set(request.puts(".commit"));
          return lost.get() ? Fault.LOSE_REPLY : Fault.NONE;
        });

    assertThatThrownBy(() -> run(fill(10, "1"))).hasMessageContaining("COMMIT_STATE_UNKNOWN");
    proxy.reset();

    assertThat(rows(TOTALS)).containsExactly("100 | 1000");
  }

  @Test
  void aDamagedFileIsNamedInTheError() {
    run(GRID, "INSERT INTO ARRAY a VALUES (1, 2, 3)");
    StoredFile file = array().list(Vacuum.DATA).get(0);
    array().replace(file.path(), array().read(file.path(), file.size(), 0, (int) file.size() - 1));

    assertThatThrownBy(() -> run(TOTALS))
        .hasMessageContainingAll("CORRUPT_FILE", array().resolve(file.path()));
  }

  private static String fill(int side, String value) {
    return "INSERT INTO ARRAY a SELECT id div %d, id %% %d, %s FROM range(0, %d, 1, 2)"
        .formatted(side, side, value, side * side);
  }

  private Storage array() {
    return ArrayNames.resolve(spark, "a").storage();
  }

  private void run(String... statements) {
    Stream.of(statements).forEach(this::rows);
  }

  private List<String> rows(String query) {
    return TestSpark.rows(spark, query);
  }

  private static void assertHoldsNoCredentials(String text) {
    assertThat(
            text.lines()
                .filter(
                    line ->
                        line.contains(S3Server.SECRET_KEY) || line.contains(S3Server.ACCESS_KEY)))
        .isEmpty();
  }

  private static String contents(Storage storage, String folder) {
    StringBuilder text = new StringBuilder();
    for (StoredFile file : storage.list(folder)) {
      if (file.isFolder()) {
        text.append(contents(storage, file.path()));
      } else {
        byte[] bytes = storage.read(file.path(), file.size(), 0, (int) file.size());
        text.append(
            file.path().contains("_log/")
                ? Logs.plainText(bytes)
                : new String(bytes, StandardCharsets.ISO_8859_1));
      }
    }
    return text.toString();
  }

  private static void copy(Storage from, Storage to, String folder) {
    for (StoredFile file : from.list(folder)) {
      if (file.isFolder()) {
        copy(from, to, file.path());
      } else {
        to.replace(file.path(), from.read(file.path(), file.size(), 0, (int) file.size()));
      }
    }
  }
}
