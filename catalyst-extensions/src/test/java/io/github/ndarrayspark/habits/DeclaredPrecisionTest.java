package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.junit.jupiter.api.Test;

class DeclaredPrecisionTest extends SqlSuite {
  private static final String WAVE = "20 * sin(x / 7) * cos(y / 9) + sin(x * y) / 9";
  private static final String CELLS =
      "SELECT y, x, float(%s) AS t, %<s AS u, array(%<s) AS l FROM (SELECT int(id / 64) y, int(id %% 64) x FROM range(4096))"
          .formatted(WAVE);

  private void create(String name, String options) {
    run(
        ("CREATE ARRAY %s DIMS (y INT32 DOMAIN [0, 64), x INT32 DOMAIN [0, 64)) ATTRS (t FLOAT32, u FLOAT64, l DOUBLE[])"
                + " TILE_EXTENTS (64, 64) %s AS %s")
            .formatted(name, options, CELLS));
  }

  private void assertErrors(String table, double absolute, int bits) {
    rows(("SELECT max(abs(a.t - b.t)) BETWEEN %s / 4 AND %<s, max(abs(a.l[0] - b.l[0])) BETWEEN %<s / 4 AND %<s,"
                + " max(abs(a.u - b.u) / greatest(abs(b.u), 1e-9)) * pow(2, %d) BETWEEN 0.2 AND 0.5"
                + " FROM %s a JOIN (%s) b USING (y, x)")
            .formatted(absolute, bits, table, CELLS))
        .containsExactly("true | true | true");
  }

  @Test
  void errorsStayWithinTheDeclarationThroughUpdatesCompactionAndLoosening() {
    create("a", "WITH (absolute_error = 't 0.01, l 0.01', mantissa_bits = 'u 10')");
    rows("DESCRIBE ARRAY a")
        .asString()
        .contains("absolute_error | option |  | t 0.01, l 0.01", "u 10");
    run("UPDATE a SET t = t WHERE x < 9");
    run("SELECT NDARRAY_COMPACT('a')");
    assertErrors("a", 0.01, 10);
    rows("SELECT min(t), max(t), sum(t) FROM a")
        .isEqualTo(
            TestSpark.rows(
                spark,
                "SELECT min(t), max(t), sum(t) FROM (SELECT explode(collect_list(t)) t FROM a)"));

    run("ALTER ARRAY a SET (absolute_error = 't 0.125, l 0.125')");
    run("UPDATE a SET u = u");
    assertErrors("a", 0.125, 10);

    run("ALTER TABLE a RENAME COLUMN t TO w");
    run("ALTER ARRAY a SET (mantissa_bits = NULL)");
    rows("DESCRIBE ARRAY a").asString().contains("w 0.125").doesNotContain("mantissa_bits");
  }

  @Test
  void dataFramesAndImportsTakeTheOptions() {
    Path folder = TestSpark.temporaryDirectory();
    for (String mode : List.of("errorifexists", "append")) {
      spark
          .sql(CELLS)
          .write()
          .format("ndarray")
          .mode(mode)
          .option("dimensions", "y [0, 64), x [0, 64)")
          .option("tile_extents", "64, 64")
          .option("absolute_error", "T 1e-2, l 0.01")
          .option("mantissa_bits", "u 10")
          .save(folder.resolve("written").toString());
    }
    spark
        .read()
        .format("ndarray")
        .load(folder.resolve("written").toString())
        .createOrReplaceTempView("written");
    assertErrors("written", 0.01, 10);
    assertThatThrownBy(
            () ->
                spark
                    .sql(CELLS)
                    .write()
                    .format("ndarray")
                    .mode("append")
                    .option("absolute_error", "t 1")
                    .save(folder.resolve("written").toString()))
        .hasMessageContaining("has 't 0.01, l 0.01'");

    create("a", "");
    run("CREATE ARRAY b AS SELECT y, x, t FROM a");
    run("EXPORT ARRAY b TO '%s'".formatted(folder.resolve("b.zarr")));
    run("CREATE ARRAY c FROM '%s' WITH (absolute_error = 0.5)".formatted(folder.resolve("b.zarr")));
    rows("SELECT count(*), count_if(t = rint(t)), max(t) FROM c")
        .containsExactly("4096 | 4096 | 20.0");
  }

  @Test
  void anArrayGainsTheFeatureUnlessItKeepsToFormat1() {
    create("a", "WITH (encodings = 'format1')");
    run("UPDATE a SET t = t + 1");
    rows("DESCRIBE ARRAY a").asString().contains("format1").doesNotContain("gridEncodings");

    run("ALTER ARRAY a SET (encodings = 'all')");
    run("INSERT INTO ARRAY a " + CELLS);
    rows("DESCRIBE ARRAY a").asString().contains("gridEncodings").doesNotContain("format1");
  }

  @Test
  void aColumnThatNamesItsPackingIsStoredAsItsIntegers() {
    Metadata packing =
        new MetadataBuilder()
            .putString("scale_factor", "0.00183721953")
            .putString("add_offset", "3.3")
            .build();
    Path array = TestSpark.temporaryDirectory().resolve("packed");
    spark
        .sql(CELLS)
        .select(
            functions.col("y"),
            functions.col("x"),
            functions
                .expr("rint((u + sin(x * x * y)) * 900) * 0.00183721953D + 3.3D")
                .as("v", packing))
        .write()
        .format("ndarray")
        .option("dimensions", "y [0, 64), x [0, 64)")
        .option("tile_extents", "64, 64")
        .save(array.toString());

    // With a factor that was only estimated, errors would follow the digits.
    rows("SELECT * FROM NDARRAY_TILES('%s')".formatted(array))
        .asString()
        .containsPattern("scaled\\(predicted\\([^ ]*\\)\\)");
  }

  @Test
  void badDeclarationsAreRefused() {
    create("a", "WITH (absolute_error = 't 0.01')");
    Map.of(
            "absolute_error = 't 0'", "a positive number",
            "absolute_error = 't'", "a positive number",
            "absolute_error = 'x 1'", "cannot apply to `x`",
            "absolute_error = 'nope 1'", "no column `nope`",
            "absolute_error = 't 1, T 2'", "each attribute once",
            "mantissa_bits = 'u 2.5'", "from 1 to 52",
            "mantissa_bits = 8", "cannot have both",
            "encodings = 'old'", "'all' or 'format1'")
        .forEach(
            (option, message) ->
                assertThatThrownBy(() -> run("ALTER ARRAY a SET (" + option + ")"))
                    .hasMessageContaining(message));
  }
}
