package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WasmEncodingsTest extends SqlSuite {
  private static final Path RICE = TestSpark.projectRoot().resolve("examples/wasm/rice.wasm");
  private static final String WAVE =
      "CASE WHEN id % 31 > 0 THEN CAST(9000 * sin(id / 30) AS INT) END";

  @BeforeEach
  void create() {
    run(
        "CREATE ARRAY a DIMS (t INT32 DOMAIN [0, 4000)) ATTRS (v INT32, s STRING) TILE_EXTENTS (1000)");
    run("SET spark.ndarray.wasm.enabled = true");
  }

  @Test
  void cellsOutliveTheModulesFileARenameAndItsRetirement() throws IOException {
    Path file = Files.copy(RICE, TestSpark.temporaryDirectory().resolve("mine.wasm"));
    insert(0, 1000);
    run("ALTER ARRAY a SET (wasm_encodings = 'v %s')".formatted(file));
    Files.delete(file);
    insert(1000, 2500);
    insert(2500, 3000);
    run("SELECT NDARRAY_COMPACT('a')");
    run("ALTER TABLE a RENAME COLUMN v TO w");
    rows("DESCRIBE ARRAY a").asString().contains("w | encoding |  | mine.wasm", "wasmEncodings");
    run("ALTER ARRAY a SET (wasm_encodings = NULL)");
    insert(3000, 4000);

    rows("SELECT t, w FROM a ORDER BY t")
        .isEqualTo(TestSpark.rows(spark, "SELECT id, " + WAVE + " FROM range(4000)"));
    rows("SELECT sum(w * t) FROM a WHERE w > 5")
        .isEqualTo(
            TestSpark.rows(
                spark,
                "SELECT sum(w * id) FROM (SELECT id, "
                    + WAVE
                    + " w FROM range(4000)) WHERE w > 5"));

    run("SET spark.ndarray.wasm.enabled = false");
    rows("SELECT count(*) FROM a WHERE t >= 3000 AND w * t IS NULL").containsExactly("33");
    rows("SELECT count(*) FROM a WHERE t % 2 = 0 AND s = 's'").containsExactly("2000");
    assertThatThrownBy(() -> rows("SELECT sum(w * t) FROM a"))
        .hasMessageContaining("WASM_NOT_ALLOWED");
  }

  @Test
  void tasksObeyTheSessionsSettingsAndAFailedWriteChangesNothing() {
    run("ALTER ARRAY a SET (wasm_encodings = 'v %s')".formatted(RICE));

    run("SET spark.ndarray.wasm.maxMemory = 64k");
    assertThatThrownBy(() -> insert(0, 4000)).hasMessageContaining("WASM_LIMIT_EXCEEDED");
    run("SET spark.ndarray.wasm.maxMemory = lots");
    assertThatThrownBy(() -> insert(0, 4000)).hasMessageContaining("such as 128m");
    run("SET spark.ndarray.wasm.enabled = false");
    assertThatThrownBy(() -> insert(0, 4000)).hasMessageContaining("WASM_NOT_ALLOWED");

    rows("SELECT * FROM a").isEmpty();
  }

  @Test
  void mistakesInTheOptionAreNamed() {
    Map.of(
            "v",
            "each with a file",
            "s " + RICE,
            "cannot encode `s`",
            "t " + RICE,
            "cannot encode `t`",
            "u " + RICE,
            "no column `u`",
            "v " + RICE + ".gone",
            "NOT_FOUND",
            "v " + RICE.resolveSibling("rice.wat"),
            "binary format")
        .forEach(
            (value, problem) ->
                assertThatThrownBy(
                        () -> run("ALTER ARRAY a SET (wasm_encodings = '" + value + "')"))
                    .hasMessageContaining(problem));
    rows("DESCRIBE ARRAY a").asString().doesNotContain("wasm");
  }

  private void insert(int from, int to) {
    run("INSERT INTO a SELECT id, %s, 's' FROM range(%d, %d)".formatted(WAVE, from, to));
  }
}
