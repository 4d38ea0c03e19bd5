package io.github.ndarrayspark.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("smoke")
@Tag("kryo")
class FileImportTest {
  private static final Path FIXTURES =
      TestSpark.projectRoot().resolve("interchange/src/test/resources/sources");

  private final SparkSession spark = TestSpark.newSession();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "netcdf4.nc",
        "types.nc",
        "types_v3.zarr",
        "series/*.nc",
        "skew.mtx",
        "scalar.zarr"
      })
  void storedArrayEqualsTheFileReadInPlace(String name) {
    sql("CREATE ARRAY a FROM '$/" + name + "'");

    Dataset<Row> inPlace = sql("SELECT * FROM NDARRAY_READ('$/" + name + "')");
    assertThat(spark.table("a").dtypes()).isEqualTo(inPlace.dtypes());
    assertThat(rows("SELECT * FROM a"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(TestSpark.rows(inPlace));
  }

  @Test
  void conditionsOnLabelsGiveWhatSparkGivesWithoutPruning() {
    sql(
        "CREATE TEMP VIEW file USING ndarray_file OPTIONS (path '$/series/*.nc', variables 'temp')");
    sql("CREATE ARRAY stored FROM '$/series/*.nc' WITH (variables = 'temp', cell_capacity = 8)");
    Dataset<Row> file = spark.table("file");
    spark.createDataFrame(file.collectAsList(), file.schema()).createOrReplaceTempView("plain");

    for (String condition :
        List.of(
            "lat < 30 AND lon BETWEEN -10 AND 15",
            "lat = 20.5 OR lon IN (-30, 30)",
            "time >= '2019-12-27' AND time < '2020-04-11' AND NOT lat > 0 AND temp > 280",
            "lat > 60")) {
      List<String> expected = rows("SELECT * FROM plain WHERE " + condition);
      for (String table : List.of("file", "stored")) {
        assertThat(rows("SELECT * FROM " + table + " WHERE " + condition))
            .as(table + " where " + condition)
            .containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }

  @Test
  void scanReadsOnlyTheFilesAndColumnsNeeded() {
    Dataset<Row> late =
        sql(
            "SELECT temp FROM NDARRAY_READ('$/series/*.nc') WHERE time > '2020-02-01' AND lat < 30");

    assertThat(late.queryExecution().executedPlan().toString())
        .contains("ColumnarToRow", "lat: [20.5, -10.25]")
        .doesNotContain("rain");
    assertThat(late.rdd().getNumPartitions()).isEqualTo(1);
    assertThat(rows("SELECT count(*) FROM NDARRAY_READ('$/series/*.nc')")).containsExactly("105");
  }

  @Test
  void unitsAndCalendarsAreCommentsOfTheStoredColumns() {
    sql("CREATE ARRAY weather FROM '$/classic.nc'");
    sql("CREATE ARRAY times FROM '$/times.nc'");

    assertThat(spark.table("weather").schema().apply("lat").getComment().get())
        .isEqualTo("degrees_north");
    assertThat(spark.table("weather").schema().apply("temp").metadata().getString("long_name"))
        .isEqualTo("Air temperature");
    assertThat(rows("DESCRIBE ARRAY times")).anyMatch(row -> row.contains("360_day calendar"));
  }

  @Test
  void formatsWorkWithoutTheExtension() {
    Dataset<Row> cells =
        TestSpark.stockSession()
            .read()
            .format("ndarray_file")
            .option("variables", "temp")
            .option("mask_and_scale", false)
            .load(FIXTURES + "/classic.nc");

    assertThat(cells.where("temp = -999").count()).isEqualTo(10);
  }

  @Test
  void csvBecomesATableOrAnArrayWithTheDimensionsGiven(@TempDir Path folder) throws IOException {
    Path csv = Files.writeString(folder.resolve("book.csv"), "id;Bid0;Bid1\n2;7,5;7,25\n1;8;\n");

    sql("CREATE ARRAY plain FROM '%s' WITH (fold_columns = 'true')".formatted(csv));
    sql(
        "CREATE ARRAY keyed FROM '%s' WITH (dimensions = 'id [0, 9)', tile_extents = '4')"
            .formatted(csv));

    assertThat(rows("SELECT * FROM plain ORDER BY id"))
        .containsExactly("1 | [8.0, NULL]", "2 | [7.5, 7.25]");
    assertThat(rows("SELECT * FROM NDARRAY_SLICE('keyed', {id: [2, 3)})"))
        .containsExactly("2 | 7.5 | 7.25");
    assertThat(rows("SELECT * FROM NDARRAY_READ('%s', ['Bid0'])".formatted(csv)))
        .containsExactly("7.5", "8.0");
  }

  @Test
  void failedImportLeavesNoArray(@TempDir Path folder) throws IOException {
    Path cut =
        Files.writeString(
            folder.resolve("cut.mtx"),
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n");

    assertThatThrownBy(() -> sql("CREATE ARRAY a FROM '%s'".formatted(cut)))
        .hasMessageContaining("announces 2 entries but holds 1");
    assertThatThrownBy(() -> sql("CREATE ARRAY a FROM '$/classic.nc' WITH (varables = 'temp')"))
        .hasMessageContaining("varables");
    assertThat(rows("SHOW ARRAYS")).isEmpty();
  }

  private Dataset<Row> sql(String text) {
    return spark.sql(text.replace("$", FIXTURES.toString()));
  }

  private List<String> rows(String text) {
    return TestSpark.rows(sql(text));
  }
}
