package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names and values full of quotes and slashes stay data, and limits are refused at once. */
class OddInputTest {
  private static final String GRID =
      " DIMS (x INT64 DOMAIN [0, 10)) ATTRS (v INT64) TILE_EXTENTS (5)";

  /** Each would end a string, a name or a comment in SQL or in Java, were it pasted in. */
  private static final List<String> TEXTS =
      List.of(
          "it's \"so\" `very`; -- odd",
          "*/ } int x; /* \\u002a\\u002f \\",
          "a\nb %s $1 {x: [0, 1)} ARRAY[1]");

  private static SparkSession shared;

  @TempDir Path folder;
  private final SparkSession spark = shared.newSession();

  @BeforeAll
  static void start() {
    shared = RetryingSpark.start(Map.of());
  }

  @AfterAll
  static void stop() {
    shared.stop();
  }

  @BeforeEach
  void useWarehouse() {
    SparkSession.setActiveSession(spark);
    spark.conf().set("spark.ndarray.warehouse", folder.resolve("outer/warehouse").toString());
    spark.conf().set("spark.sql.codegen.fallback", "false");
    spark.conf().set("spark.sql.codegen.factoryMode", "CODEGEN_ONLY");
  }

  @Test
  void namesCannotLeaveTheWarehouse() throws IOException {
    for (String name :
        List.of(
            "`..`",
            "`.`",
            "`../x`",
            "`..\\x`",
            "`%2e%2e%2fx`",
            "`..`.x",
            "`../..`.x",
            "default.`../../x`",
            "ndarray.`..`.x",
            "`" + folder + "/x`")) {
      for (String statement :
          List.of(
              "CREATE ARRAY " + name + GRID,
              "CREATE TABLE ndarray.default." + name + " (v INT) USING ndarray",
              "CREATE NAMESPACE ndarray." + name)) {
        try {
          rows(statement);
        } catch (Exception refused) {
          assertThat(refused).hasMessageStartingWith("[").hasMessageNotContaining("INTERNAL_ERROR");
        }
        try (Stream<Path> made = Files.walk(folder)) {
          Path warehouse = folder.resolve("outer/warehouse");
          assertThat(made)
              .as(statement)
              .allMatch(path -> path.startsWith(warehouse) || warehouse.startsWith(path));
        }
      }
    }
  }

  @Test
  void namesAndValuesComeBackAsTheyWentIn() {
    for (String text : TEXTS) {
      String dimension = "d " + text;
      String attribute = "v " + text;
      rows(
          "CREATE OR REPLACE ARRAY a DIMS (%s INT64 DOMAIN [0, 10), s STRING) ATTRS (%s DOUBLE[], n INT64 COMMENT %s) TILE_EXTENTS (5, 5) WITH (comment = %s)"
              .formatted(name(dimension), name(attribute), literal(text), literal(text)));
      rows(
          "INSERT INTO ARRAY a VALUES (1, %s, ARRAY[1, 2], 7), (2, 'plain', ARRAY[3], 8)"
              .formatted(literal(text)));

      Dataset<Row> slice =
          spark.sql(
              "SELECT * FROM NDARRAY_SLICE('a', {%s: [0, 2)}, [%s])"
                  .formatted(name(dimension), literal(attribute)));
      assertThat(slice.columns()).containsExactly(dimension, "s", attribute);
      assertThat(TestSpark.rows(slice)).containsExactly("1 | " + text + " | [1.0, 2.0]");
      assertThat(
              rows(
                  "SELECT array_sum(%s * 2), ARRAY[s, %s][1:], (%s)[0] FROM a WHERE s = %s"
                      .formatted(name(attribute), literal(text), name(attribute), literal(text))))
          .containsExactly("6.0 | [" + text + "] | 1.0");
      assertThat(
              rows(
                  "SELECT * FROM NDARRAY_AGG('a', 'n', 'SUM', %s) WHERE s <> 'plain'"
                      .formatted(literal(dimension))))
          .containsExactly(text + " | 7");
      assertThat(rows("SELECT * FROM NDARRAY_ELEMENTWISE('a', 'a', 'ADD', 'n') WHERE s <> 'plain'"))
          .containsExactly("1 | " + text + " | 14");
      rows("DELETE FROM ARRAY a WHERE s = " + literal(text));
      assertThat(rows("SELECT n FROM a")).containsExactly("8");
    }
  }

  @Test
  void aPathFullOfQuotesIsJustAPath() {
    Path path = folder.resolve("it's \"a\" `path`; -- [0] %20 #?");
    String array = literal(path.toString());

    rows("CREATE ARRAY " + array + GRID);
    rows("INSERT INTO ARRAY " + array + " VALUES (1, 2)");

    assertThat(rows("SELECT * FROM NDARRAY_SLICE(" + array + ", {})")).containsExactly("1 | 2");
    assertThat(path.resolve("_log")).isDirectory();
    rows("DROP ARRAY " + array + " PURGE");
    assertThat(path).doesNotExist();
  }

  @Test
  void limitsAreReachedButNotPassed() {
    rows(withDimensions("a", 32));
    rows("INSERT INTO ARRAY a VALUES (" + "1, ".repeat(32) + "7)");
    assertThat(rows("SELECT v FROM a WHERE d31 = 1")).containsExactly("7");

    assertThatThrownBy(() -> rows(withDimensions("b", 33)))
        .hasMessageContainingAll("LIMIT_EXCEEDED", "32");
    assertThatThrownBy(() -> rows("CREATE ARRAY b" + GRID + " WITH (cell_capacity = 4194305)"))
        .hasMessageContainingAll("LIMIT_EXCEEDED", "4194304");
    assertThatThrownBy(
            () ->
                rows(
                    "CREATE ARRAY b DIMS (x INT64 DOMAIN [0, 1)) ATTRS (v INT"
                        + "[]".repeat(33)
                        + ") TILE_EXTENTS (1)"))
        .hasMessageContaining("32");
    assertThat(rows("SHOW ARRAYS")).hasSize(1);
  }

  @Test
  void aTileAsWideAsItsTypeCostsOnlyItsCells() {
    String axis = " INT64 DOMAIN [0, " + Long.MAX_VALUE + ")";
    rows(
        "CREATE ARRAY a DIMS (x%s, y%s) ATTRS (v INT64) TILE_EXTENTS (%d, %d)"
            .formatted(axis, axis, Long.MAX_VALUE, Long.MAX_VALUE));

    rows(
        "INSERT INTO ARRAY a VALUES (0, 0, 1), (%d, %d, 2)"
            .formatted(Long.MAX_VALUE - 1, Long.MAX_VALUE - 1));

    assertThat(rows("SELECT * FROM NDARRAY_AGG('a', 'v', 'SUM', 'x') ORDER BY y"))
        .containsExactly("0 | 1", Long.MAX_VALUE - 1 + " | 2");
  }

  @Test
  @Tag("slow")
  void aValueOverTheLimitIsRefused() {
    rows("CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 10)) ATTRS (v STRING) TILE_EXTENTS (5)");

    assertThatThrownBy(
            () ->
                rows(
                    "INSERT INTO ARRAY a SELECT id, repeat('0123456789abcdef', int(id) + 16777217) FROM range(0, 1, 1, 1)"))
        .hasMessageContainingAll("LIMIT_EXCEEDED", "`v`");
    assertThat(rows("SELECT x FROM a")).isEmpty();
  }

  private static String withDimensions(String name, int count) {
    return "CREATE ARRAY %s DIMS (%s) ATTRS (v INT64) TILE_EXTENTS (%s)"
        .formatted(
            name,
            IntStream.range(0, count)
                .mapToObj(i -> "d" + i + " INT64 DOMAIN [0, 1000)")
                .collect(Collectors.joining(", ")),
            String.join(", ", Collections.nCopies(count, "100")));
  }

  private static String name(String text) {
    return "`" + text.replace("`", "``") + "`";
  }

  private static String literal(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
  }

  private List<String> rows(String query) {
    return TestSpark.rows(spark, query);
  }
}
