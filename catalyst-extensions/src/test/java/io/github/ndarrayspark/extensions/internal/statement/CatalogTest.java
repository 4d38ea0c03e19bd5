package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CatalogTest extends SqlSuite {
  private final Path warehouse = Path.of(spark.conf().get("spark.ndarray.warehouse"));

  @Test
  void bareNamesYieldToViewsAndTables() {
    run(
        "CREATE ARRAY Shadowed" + GRID + "AS VALUES (1, 1, 1)",
        "CREATE TEMPORARY VIEW over AS SELECT s.v FROM shadowed s");

    rows("SELECT shadowed.v FROM SHADOWED").containsExactly("1.0");
    rows("WITH shadowed AS (SELECT 2 v) SELECT v FROM shadowed").containsExactly("2");
    refuses("CREATE TABLE shadowed (v INT) USING ndarray", "would hide");
    run("CREATE TABLE shadowed USING parquet AS SELECT 3 v");
    rows("SELECT v FROM IDENTIFIER('shadowed')").containsExactly("3");
    rows("SELECT v FROM NDARRAY_PROJECT('shadowed')").containsExactly("1.0");
    run(
        "DROP TABLE shadowed",
        "DROP TABLE IF EXISTS default.shadowed",
        "INSERT INTO shadowed VALUES (1, 1, 4)");
    rows("SELECT * FROM over").containsExactly("4.0");
    run("DROP TABLE shadowed");
    refuses("SELECT * FROM shadowed", "TABLE_OR_VIEW_NOT_FOUND");
  }

  @Test
  void namespacesHoldArrays() {
    refuses("CREATE ARRAY lab.a" + GRID, "SCHEMA_NOT_FOUND");
    run(
        "CREATE NAMESPACE ndarray.lab COMMENT 'wet'",
        "CREATE ARRAY lab.a" + GRID,
        "USE ndarray.lab",
        "CREATE ARRAY b" + GRID);
    rows("SHOW NAMESPACES IN ndarray").containsExactly("default", "lab");
    rows("DESCRIBE NAMESPACE lab").contains("Comment | wet");
    rows("SELECT name FROM NDARRAY_LIST()").containsExactly("a", "b");
    rows("SHOW ARRAYS IN default").isEmpty();
    refuses("DROP NAMESPACE lab", "SCHEMA_NOT_EMPTY");
    run("DROP NAMESPACE lab CASCADE", "CREATE NAMESPACE lab", "UNDROP ARRAY lab.b");
    rows("SHOW TABLES").containsExactly("lab | b | false");
  }

  @Test
  void namesCannotLeaveTheWarehouse() throws IOException {
    for (String name :
        List.of(
            "`../out`",
            "`../up`.a",
            "`a/b`",
            "`" + warehouse + "/out`",
            "`a\\b`",
            "`_log`",
            "`.hidden`",
            "ndarray.`../out`",
            "a.b.c")) {
      refuses("CREATE ARRAY " + name + GRID, "cannot name");
      refuses("DROP ARRAY " + name + " PURGE", "cannot name");
    }
    refuses("CREATE NAMESPACE ndarray.`../up`", "cannot name");
    try (Stream<Path> files = Files.list(warehouse)) {
      assertThat(files).isEmpty();
    }
  }

  @Test
  void quotesInNamesAreNeverCode() {
    run(
        "CREATE ARRAY a DIMS (`x', 'y\\` INT) ATTRS (`v``)` INT) TILE_EXTENTS (4) AS VALUES (1, 2), (5, 6)");
    rows("SELECT * FROM NDARRAY_SLICE('a', {`x', 'y\\`: [0, 2)}, ['v`)'])")
        .containsExactly("1 | 2");
  }

  @Test
  void dropCanBeUndoneUntilItIsPurged() {
    run("CREATE ARRAY a" + GRID + "AS VALUES (1, 1, 1)", "DROP ARRAY a", "DROP ARRAY IF EXISTS a");
    refuses("SELECT * FROM NDARRAY_PROJECT('a')", "UNDROP");
    refuses("INSERT INTO ARRAY a VALUES (1, 1, 2)", "NOT_FOUND");
    run("UNDROP ARRAY a");
    rows("SELECT * FROM a").containsExactly("1 | 1 | 1.0");
    refuses("UNDROP ARRAY a", "exists");
    run("DROP ARRAY a", "CREATE ARRAY a" + GRID);
    rows("SELECT * FROM a").isEmpty();
    run("DROP ARRAY a", "DROP ARRAY a PURGE", "DROP ARRAY IF EXISTS a PURGE");
    assertThat(warehouse.resolve("default/a")).doesNotExist();
    refuses("UNDROP ARRAY a", "purged");
    refuses("DROP ARRAY a PURGE", "no array");
  }

  @Test
  void anOldDropLosesItsFilesAtTheNextDrop() throws IOException {
    long eightDaysAgo = System.currentTimeMillis() - Duration.ofDays(8).toMillis();
    ArrayRef old = ArrayRef.of(spark, "old", warehouse.resolve("default/old").toString());
    ArrayLog past = old.log().withClock(() -> eightDaysAgo);
    ArraySchema schema = ArraySchema.table(List.of(Field.of("id", DType.INT64)), List.of());
    List<DataFile> files =
        ArrayWriter.stage(old, schema, Map.of(), spark.sql("VALUES (1L)").toDF("id"));
    past.commit(
        past.commit(null, Change.create(schema, Map.of()).add(files)), Change.of("DROP").drop());
    Path note = Files.createDirectories(warehouse.resolve("default/_dropped")).resolve("old");
    Files.setLastModifiedTime(
        Files.writeString(note, old.storage().location()), FileTime.fromMillis(eightDaysAgo));

    refuses("UNDROP ARRAY old", "7 days");
    rows("SELECT size(result) FROM (SELECT NDARRAY_VACUUM('old', true))").containsExactly("1");
    assertThat(old.storage().exists(files.get(0).path())).isTrue();
    run("CREATE ARRAY other" + GRID, "DROP ARRAY other");

    assertThat(old.storage().exists(files.get(0).path())).isFalse();
    refuses("UNDROP ARRAY old", "7 days");
    run("UNDROP ARRAY other", "CREATE ARRAY old" + GRID, "DROP ARRAY old", "UNDROP ARRAY old");
  }

  @Test
  void locationsAndPaths() throws IOException {
    String path = newPath();
    run(
        "CREATE ARRAY a" + GRID + "LOCATION '" + path + "' AS VALUES (1, 1, 1)",
        "INSERT INTO ARRAY '" + path + "' VALUES (2, 2, 2)",
        "DROP ARRAY a",
        "CREATE TABLE ndarray.default.b USING ndarray LOCATION '" + path + "'",
        "UNDROP ARRAY a");
    for (String source :
        List.of(
            "a",
            "b",
            "ndarray.`" + path + "`",
            "ndarray.`" + path + "` AS OF VALID TIME 0",
            "NDARRAY_PROJECT('" + path + "')")) {
      rows("SELECT sum(v) FROM " + source).containsExactly("3.0");
    }
    refuses(
        "CREATE ARRAY c DIMS (x INT) ATTRS (v INT) TILE_EXTENTS (1) LOCATION '" + path + "'",
        "already an array");
    refuses(
        "CREATE ARRAY c" + GRID + "LOCATION '" + path + "' AS VALUES (3, 3, 3)",
        "already an array");
    refuses("CREATE OR REPLACE ARRAY a" + GRID + "LOCATION '" + newPath() + "'", "cannot move");
    run("DROP ARRAY a PURGE", "CREATE ARRAY b" + GRID + "LOCATION '" + newPath() + "'");
    assertThat(Path.of(path)).doesNotExist();
    rows("SELECT name FROM NDARRAY_LIST()").containsExactly("b");

    Files.writeString(Files.createDirectories(Path.of(path, "data")).resolve("notes.txt"), "mine");
    refuses("CREATE ARRAY '" + path + "'" + GRID, "notes.txt");
  }

  @Test
  void theSessionCatalogHoldsArraysToo() throws Exception {
    String path = newPath();
    run(
        "CREATE TABLE kept (x INT, v DOUBLE) USING ndarray TBLPROPERTIES (dimensions = 'x [0, 9)', tile_extents = '3') LOCATION '"
            + path
            + "'",
        "INSERT INTO kept VALUES (1, 1), (2, 2), (3, 3)",
        "INSERT INTO kept (x, v, _valid_from) VALUES (1, 5, timestamp_millis(7))",
        "DELETE FROM kept WHERE x % 3 = 0",
        "ALTER TABLE kept ADD COLUMNS (note STRING)",
        "ALTER TABLE kept SET TBLPROPERTIES (audit_retain_ms = 100000)",
        "INSERT INTO ARRAY kept VALUES (4, 4, 'new')");
    rows("SELECT * FROM kept ORDER BY x")
        .containsExactly("1 | 5.0 | NULL", "2 | 2.0 | NULL", "4 | 4.0 | new");
    rows("SELECT v FROM kept AS OF VALID TIME 0 WHERE x = 1").containsExactly("1.0");
    rows("DESCRIBE ARRAY '" + path + "'").contains("audit_retain_ms | option |  | 100000");

    spark
        .table("kept")
        .write()
        .format("ndarray")
        .option("sort_columns", "x")
        .saveAsTable("managed");
    spark.table("kept").write().format("ndarray").mode("append").saveAsTable("managed");
    rows("SELECT count(*) FROM NDARRAY_SLICE('managed', {x: [2, 5)})").containsExactly("4");
    spark.range(2).write().format("ndarray").mode("overwrite").saveAsTable("managed");
    rows("SELECT * FROM managed").containsExactlyInAnyOrder("0", "1");

    run(
        "DROP TABLE managed",
        "DROP TABLE kept",
        "CREATE TABLE kept USING ndarray LOCATION '" + path + "'");
    rows("SELECT count(*) FROM kept").containsExactly("3");
    run("DROP ARRAY kept PURGE");
    assertThat(Path.of(path)).doesNotExist();
  }
}
