package io.github.ndarrayspark.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.SaveMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports read back by our own reader. Python's tests have xarray judge them. */
class ExportTest extends SqlSuite {
  private static final Path FIXTURES =
      TestSpark.projectRoot().resolve("interchange/src/test/resources/sources");

  private final String out = newPath();

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "netcdf4.nc # zarr_format = 2",
        "series/*.nc # chunks = 'time = 2, lon = 3', compression = zstd",
        "times.nc # compression = 'none'"
      })
  void importComesBackWithItsCells(String file, String options) {
    run(
        "CREATE ARRAY a FROM '%s/%s'".formatted(FIXTURES, file),
        "EXPORT ARRAY a TO '%s' WITH (%s)".formatted(out, options));

    String columns = String.join(", ", spark.table("a").columns());
    rows("SELECT %s FROM NDARRAY_READ('%s')".formatted(columns, out))
        .containsExactlyInAnyOrderElementsOf(
            TestSpark.rows(spark.table("a")).stream()
                .map(row -> row.replace("NaN", "NULL"))
                .toList());
  }

  @Test
  void overwrittenAndSparseCellsLandInTheirPlaces() {
    run(
        "CREATE ARRAY a DIMS (x INT64 DOMAIN [-5, 35), y INT32 DOMAIN [0, 9)) ATTRS (v INT32) TILE_EXTENTS (8, 4)",
        "INSERT INTO a SELECT id DIV 9, id % 9, id FROM range(200)",
        "INSERT INTO a VALUES (3, 3, -1), (-5, 0, -2), (4, 4, NULL), (34, 8, 0)",
        "EXPORT ARRAY a TO '" + out + "' WITH (chunks = '7, 5', zarr_format = 2)");

    rows("SELECT x, y, v FROM NDARRAY_READ('" + out + "') WHERE v IS NOT NULL")
        .containsExactlyInAnyOrderElementsOf(
            TestSpark.rows(spark, "SELECT * FROM a WHERE v IS NOT NULL"));
    rows("SELECT count(*) FROM NDARRAY_READ('" + out + "')").containsExactly("360");
  }

  @Test
  void hugeDomainCostsOnlyTheChunksThatHoldCells() throws IOException {
    run(
        "CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 10000000), y INT64 DOMAIN [0, 10000000)) ATTRS (v FLOAT64) TILE_EXTENTS (64, 64)",
        "INSERT INTO a VALUES (1, 2, 0.5), (9999999, 7, 1.5)",
        "EXPORT ARRAY a TO '" + out + "'");

    try (Stream<Path> files = Files.walk(Path.of(out, "v", "c"))) {
      assertThat(files.filter(Files::isRegularFile)).hasSize(2);
    }
    rows("SELECT v FROM NDARRAY_READ('" + out + "') WHERE x = 9999999 AND y = 7")
        .containsExactly("1.5");
  }

  @Test
  void failedExportLeavesNoStoreAndKeepsAnOlderOne() {
    String twice = "SELECT id % 2 AS x, id AS v FROM range(3)";
    assertThatThrownBy(() -> write(twice, SaveMode.ErrorIfExists))
        .hasMessageContainingAll("x = 0", "twice", "dimensions");
    assertThat(Path.of(out)).doesNotExist();
    assertThatThrownBy(
            () ->
                write(
                    "SELECT * FROM VALUES (0, -128Y), (1, NULL) AS t(x, v)",
                    SaveMode.ErrorIfExists))
        .hasMessageContainingAll("-128", "fill_value");
    assertThat(Path.of(out)).doesNotExist();

    write("SELECT 1 AS x, 5 AS v", SaveMode.ErrorIfExists);
    assertThatThrownBy(() -> write(twice, SaveMode.Overwrite)).hasMessageContaining("twice");
    write("SELECT 1 AS x, 6 AS v", SaveMode.Ignore);
    write("SELECT x, v + 2 AS w FROM NDARRAY_READ('" + out + "')", SaveMode.Overwrite);
    rows("SELECT * FROM NDARRAY_READ('" + out + "')").containsExactly("1 | 7");
  }

  @Test
  void mistakesAreNamed() throws IOException {
    run("CREATE ARRAY a DIMS (x INT32 DOMAIN [0, 4)) ATTRS (v INT32, l DOUBLE[]) TILE_EXTENTS (2)");
    String export = "EXPORT ARRAY a TO '" + out + "'";

    refuses(export, "`l`", "variables");
    refuses(export + " WITH (format = 2)", "`format`", "zarr_format");
    refuses(export + " WITH (zarr_format = 4)", "zarr_format is '4'");
    refuses(export + " WITH (variables = v, chunks = 'z = 1')", "chunks is 'z = 1'");
    refuses(export + " WITH (variables = v, fill_value = 0.5)", "fill_value is '0.5'");
    refuses("EXPORT ARRAY a TO 'out.nc'", "Zarr");
    run(export + " WITH (variables = v, fill_value = -1)");
    rows("SELECT sum(v) FROM NDARRAY_READ('" + out + "')").containsExactly("-4");
    refuses(export + " WITH (variables = v)", "already a Zarr store", "overwrite");

    Files.delete(Path.of(out, "zarr.json"));
    refuses(export + " WITH (variables = v, overwrite = true)", "holds other files");
  }

  private void write(String query, SaveMode mode) {
    spark.sql(query).write().format("ndarray_zarr").option("dimensions", "x").mode(mode).save(out);
  }
}
