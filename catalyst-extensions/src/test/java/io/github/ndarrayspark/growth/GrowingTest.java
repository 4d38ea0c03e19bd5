package io.github.ndarrayspark.growth;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrowingTest extends SqlSuite {
  private static final String DAYS = "SELECT day(time), sum(t) FROM a GROUP BY 1 ORDER BY 1";
  private static final String LABELS =
      "SELECT detail FROM NDARRAY_DESCRIBE('a'%s) WHERE name = 'time'";

  @Test
  void everydayCases() {
    Cases.assertTopicPasses("change", id -> id.matches("append-.*|extend|restore|tag"));
  }

  @Test
  void everyKindOfWriteAddsTimesInOneCommit() throws Exception {
    create(new Stores().write(0, 4));
    String path = TestSpark.rows(spark, "SHOW ARRAYS").get(0).replaceAll(".* \\| ", "");
    String day = "SELECT TIMESTAMP '2020-01-0%1$d' time, 10 + 10d * id lat, %1$dd t FROM range(2)";

    run("INSERT INTO a VALUES (TIMESTAMP '2020-01-07', 10, 7), (TIMESTAMP '2020-01-01', 20, 1)");
    spark.sql(day.formatted(2)).write().format("ndarray").mode("append").save(path);
    spark.sql(day.formatted(9)).writeTo("ndarray.default.a").append();
    String source = newPath();
    spark.sql(day.formatted(3)).write().parquet(source);
    spark
        .readStream()
        .schema("time TIMESTAMP, lat DOUBLE, t DOUBLE")
        .parquet(source)
        .writeStream()
        .format("ndarray")
        .option("checkpointLocation", newPath())
        .trigger(Trigger.AvailableNow())
        .start(path)
        .awaitTermination();

    rows(DAYS).containsExactly("1 | 1.0", "2 | 4.0", "3 | 6.0", "5 | 30.0", "7 | 7.0", "9 | 18.0");
    rows("SELECT day(min(time)), day(max(time)), sum(t) FROM a WHERE time < '2020-01-05'")
        .containsExactly("1 | 3 | 11.0");
    rows("SELECT count(*) FROM NDARRAY_HISTORY('a')").containsExactly("5");
    rows(LABELS.formatted("")).singleElement().asString().startsWith("6 labels");

    String then =
        TestSpark.rows(spark, "SELECT unix_millis(system_time) FROM NDARRAY_HISTORY('a')").get(1);
    rows(LABELS.formatted(", system_time => " + then))
        .singleElement()
        .asString()
        .startsWith("3 labels");
    rows("SELECT count(*) FROM a VERSION AS OF 1").containsExactly("4");
  }

  @Test
  void largeWritesMoveAndRestoreTheirCellsInTasks() {
    create(new Stores().lats(IntStream.range(0, 4000).asDoubleStream().toArray()).write(0, 0));
    NamedArray array = ArrayNames.of(spark).open("a");
    String days =
        "SELECT timestamp_seconds(86400 * (id DIV 4000)) time, id % 4000 lat, id DIV 4000 t FROM range(400000)";
    Change late =
        ArrayWriter.stage(array.ref(), array.snapshot(), spark.sql(days), Change.of("WRITE"));
    append(new Stores().lats(IntStream.range(0, 4000).asDoubleStream().toArray()).write(0, 1));

    long landed = ArrayWriter.commit(array.ref(), array.snapshot(), late).version();
    run("TRUNCATE TABLE a", "RESTORE ARRAY a TO VERSION AS OF " + landed);

    rows("SELECT count(*), count_if(unix_seconds(time) = 86400 * t) FROM a")
        .containsExactly("408000 | 400000");
  }

  @Test
  void aRefusedWriteAddsNoLabel() {
    create(new Stores().write(0, 0));

    refuses(
        "INSERT INTO a VALUES (TIMESTAMP '2021-01-01', 15, 1)",
        "INVALID_COORDINATE",
        "15.0",
        "ADD LABELS");
    refuses(
        "INSERT INTO a SELECT TIMESTAMP '2021-01-01', 10, id FROM range(2)",
        "DUPLICATE_COORDINATE",
        "2021-01-01");
    refuses("INSERT INTO a VALUES (NULL, 10, 1)", "INVALID_COORDINATE", "NULL");
    rows(LABELS.formatted("")).singleElement().asString().startsWith("1 labels");
    rows("SELECT name FROM NDARRAY_DESCRIBE('a') WHERE kind = 'feature'").isEmpty();
  }

  @Test
  void filesThatDoNotContinueTheArrayAreRefused() {
    create(new Stores().write(0, 0));

    refusesFile(new Stores().variable("t", "degC"), "degC", "units K");
    refusesFile(new Stores().variable("sst", "K"), "lack the variables [t]", "sst");
    refusesFile(new Stores().lats(10, 20.5), "20.5", "ADD LABELS");
    refusesFile(new Stores().lats(10), "their grid has 1 labels");
    refusesFile(new Stores().time("days since 2020-01-01", "noleap"), "noleap", "standard");
    rows("SELECT count(*) FROM NDARRAY_HISTORY('a')").containsExactly("1");

    append(
        new Stores()
            .variable("t", "kelvin")
            .lats(20, 10)
            .time("hours since 2020-01-02", "gregorian")
            .write(1, 0));
    rows("SELECT day(time), t FROM a WHERE lat = 10 ORDER BY 1")
        .containsExactly("1 | 10.0", "2 | 11.0");
    run(
        "INSERT OVERWRITE ARRAY a FROM '%s' WITH (variables = t)"
            .formatted(new Stores().write(5, 2)));
    rows(DAYS).containsExactly("3 | 40.0");
  }

  @Test
  void modelTimesOfAnotherEpochAreConvertedByEveryWrite() {
    create(new Stores().time("days since 2000-01-01", "noleap").write(0, 0, 1));
    Stores later = new Stores().time("hours since 2001-01-01", "365_day");

    append(later.write(1, 0, 12));
    run("INSERT INTO a SELECT * FROM NDARRAY_READ('%s')".formatted(later.write(2, 24)));
    run(
        "INSERT INTO a BY NAME SELECT t, lat, time FROM NDARRAY_READ('%s')"
            .formatted(later.write(3, 48)));

    rows("SELECT time, t FROM a WHERE lat = 10 ORDER BY 1")
        .containsExactly(
            "0.0 | 10.0",
            "1.0 | 110.0",
            "365.0 | 11.0",
            "365.5 | 111.0",
            "366.0 | 12.0",
            "367.0 | 13.0");
    refusesFile(new Stores().time("days since 2000-01-01", "360_day"), "360_day", "noleap");
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate-noise, a, b",
    "coordinate-noise, b, a",
    "packed-and-float, a, b",
    "scalar-time, 1, 0"
  })
  void filesOneByOneGiveWhatTheyGiveTogether(String set, String first, String second) {
    Path folder = Cases.inputs().resolve(set);
    String summary =
        "SELECT time, CAST(lat AS DECIMAL(6, 2)), count(t), CAST(sum(t) AS DECIMAL(9, 1)) FROM %s GROUP BY 1, 2";
    run("CREATE ARRAY a FROM '%s/%s.nc' WITH (join_along = 'time')".formatted(folder, first));

    append(folder + "/" + second + ".nc");

    rows(summary.formatted("a"))
        .containsExactlyInAnyOrderElementsOf(
            TestSpark.rows(spark, summary.formatted("NDARRAY_READ('" + folder + "/*.nc')")));
  }

  @Test
  void aFileOfAnotherTimeNeverOverwritesAnArrayWithoutTime() {
    create(Cases.inputs() + "/scalar-time/0.nc");

    refuses(
        "INSERT INTO ARRAY a FROM '%s/scalar-time/1.nc'".formatted(Cases.inputs()),
        "no time dimension",
        "join_along");
  }

  @Test
  void addedLabelsTakeCells() {
    create(new Stores().write(0, 0));

    run("ALTER ARRAY a ADD LABELS lat (-5.5, 20, 15)");
    append(new Stores().lats(15, -5.5).write(0, 0));

    rows("SELECT lat, t FROM a WHERE lat < 16 ORDER BY 1")
        .containsExactly("-5.5 | -5.5", "10.0 | 10.0", "15.0 | 15.0");
    rows("SELECT operation FROM NDARRAY_HISTORY('a')")
        .containsExactly("CREATE", "ADD LABELS", "WRITE");
    refuses("ALTER ARRAY a ADD LABELS lat ('north')", "INVALID_ARGUMENT", "north");
    refuses("ALTER ARRAY a ADD LABELS lat (NULL)", "INVALID_ARGUMENT", "NULL");
    refuses("ALTER ARRAY a ADD LABELS t (1)", "no dimension `t`");
    refuses("ALTER ARRAY a EXTEND lat TO [0, 90)", "Use ADD LABELS");
  }

  @Test
  void domainsExtendAtBothEndsAndNeverShrink() {
    run(
        "CREATE ARRAY e DIMS (x INT32 DOMAIN [0, 10), y FLOAT64 DOMAIN [0, 1),"
            + " d DATE DOMAIN ['2020-01-01', '2020-02-01')) ATTRS (v INT32) TILE_EXTENTS (4, 0.5, 7)",
        "INSERT INTO e SELECT id, 0.5, DATE '2020-01-05', 1 FROM range(10)");
    refuses("INSERT INTO e VALUES (-3, 0.5, DATE '2020-01-05', 1)", "INVALID_COORDINATE", "EXTEND");

    run(
        "ALTER ARRAY e EXTEND x TO [-3, 20)",
        "ALTER ARRAY e EXTEND y TO [-1.25, 1)",
        "ALTER ARRAY e EXTEND d TO ['2020-01-01', DATE '2021-01-01')",
        "INSERT INTO e SELECT id, 0.5, DATE '2020-01-05', 10 FROM range(-3, 2)",
        "INSERT INTO e VALUES (19, -1.25, DATE '2020-12-31', 100)",
        "SELECT NDARRAY_COMPACT('e')");

    rows("SELECT count(*), sum(v) FROM e").containsExactly("14 | 158");
    refuses("ALTER ARRAY e EXTEND x TO [0, 50)", "never shrinks", "[-3, 20)");
    refuses("ALTER ARRAY e ADD LABELS x (50)", "EXTEND");
  }

  @Test
  void aJobThatGivesTheFirstDomainStillAppends() {
    String path = newPath();
    Runnable job =
        () ->
            spark
                .range(2)
                .write()
                .format("ndarray")
                .option("dimensions", "id [0, 10)")
                .option("tile_extents", "4")
                .mode("append")
                .save(path);
    job.run();

    run("ALTER ARRAY '%s' EXTEND id TO [0, 20)".formatted(path));
    job.run();

    rows("SELECT operation FROM NDARRAY_HISTORY('%s')".formatted(path))
        .containsExactly("CREATE", "EXTEND", "WRITE");
  }

  @Test
  void sparksDescribeShowsLabelsTagsAndFeatures() {
    create(new Stores().write(0, 4));
    append(new Stores().write(0, 2));
    run("ALTER ARRAY a CREATE TAG paper");

    rows("SHOW TBLPROPERTIES ndarray.default.a")
        .contains("ndarray.tags | paper: version 1", "ndarray.features | grownDimensions; tags");
    rows("DESCRIBE EXTENDED a")
        .anyMatch(
            row -> row.contains("time: 2 labels, 2020-01-03T00:00:00Z to 2020-01-05T00:00:00Z"));
  }

  @Test
  void cellNumbersFollowAnExtendedDomain() {
    run("CREATE ARRAY e" + GRID + "AS SELECT 1, 2, 3");
    rows("SELECT id FROM e").containsExactly("102");

    run("ALTER ARRAY e EXTEND y TO [0, 1000)");

    rows("SELECT id FROM e WHERE id = 1002").containsExactly("1002");
  }

  private void create(String store) {
    run("CREATE ARRAY a FROM '%s'".formatted(store));
  }

  private void append(String store) {
    run("INSERT INTO ARRAY a FROM '%s'".formatted(store));
  }

  private void refusesFile(Stores stores, String... mentions) {
    refuses("INSERT INTO ARRAY a FROM '%s'".formatted(stores.write(0, 7)), mentions);
  }
}
