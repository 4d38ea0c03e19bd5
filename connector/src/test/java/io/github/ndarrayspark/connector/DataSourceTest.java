package io.github.ndarrayspark.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("kryo")
class DataSourceTest {
  private final SparkSession spark = PlainSpark.newSession();
  private final String path = PlainSpark.newPath();

  private DataFrameWriter<Row> writer(String values) {
    return spark.sql("SELECT * FROM VALUES " + values + " t(v, x)").write().format("ndarray");
  }

  private DataFrameWriter<Row> tiled(String values) {
    return writer(values).option("dimensions", "x [0, 10)").option("TILE_EXTENTS", 4);
  }

  private List<String> saved() {
    return PlainSpark.rows(spark.read().format("ndarray").load(path).orderBy("x"));
  }

  @Test
  void everySaveMode() {
    assertThatThrownBy(this::saved).hasMessageContaining("no array");
    tiled("('a', 1)").mode("append").save(path);
    assertThatThrownBy(() -> tiled("('b', 2)").save(path)).hasMessageContaining("already an array");
    tiled("('b', 2)").mode("ignore").save(path);
    tiled("('c', 1), ('d', 3)").mode("append").save(path);
    assertThat(saved()).containsExactly("1 | c", "3 | d");

    Dataset<Row> cached = spark.read().format("ndarray").load(path).cache();
    assertThat(cached.count()).isEqualTo(2);
    writer("('e', 5L)").mode("overwrite").save(path);
    assertThat(saved()).containsExactly("5 | e");
    cached.unpersist();
    assertThat(spark.read().format("ndarray").option("versionAsOf", 1).load(path).count())
        .isEqualTo(2);

    tiled("(0.5D, 50)").option("dimensions", "x [0, 99)").mode("overwrite").save(path);
    writer("(1.5D, 60)").option("cell_order", "hilbert").mode("overwrite").save(path);
    assertThat(saved()).containsExactly("60 | 1.5");
    assertThat(PlainSpark.rows(spark.sql("SHOW TBLPROPERTIES ndarray.`" + path + "`")))
        .contains("dimensions | x [0, 99)", "cell_order | HILBERT");
  }

  @Test
  void withoutDimensionsEveryRowIsKept() {
    writer("('a', 1), ('a', 1)").option("sort_columns", "x").save(path);
    writer("('a', 1)").option("sort_columns", "X").mode("append").save(path);
    assertThat(saved()).containsExactly("a | 1", "a | 1", "a | 1");
  }

  @Test
  void optionsThatWouldBeIgnoredAreRefused() {
    assertThatThrownBy(() -> writer("('a', 1)").option("dimension", "x").save(path))
        .hasMessageContaining("Unknown option 'dimension'");
    assertThatThrownBy(() -> writer("('a', 1)").partitionBy("x").save(path))
        .hasMessageContaining("not partitioned");
    assertThatThrownBy(() -> tiled("('a', 10)").mode("append").save(path))
        .hasMessageContaining("x = 10");
    assertThatThrownBy(() -> tiled("('a', 1)").save()).hasMessageContaining("needs one folder");
    tiled("('a', 1)").save(path);
    assertThatThrownBy(
            () -> writer("('a', 1)").option("duplicates", "allow").mode("append").save(path))
        .hasMessageContaining("has 'replace'");
    assertThatThrownBy(
            () -> writer("('a', 1)").option("audit_retain_ms", 5).mode("append").save(path))
        .hasMessageContaining("ALTER");
    assertThat(saved()).containsExactly("1 | a");
  }

  @Test
  void writeOptionsDefineATableOfTheCatalog() throws Exception {
    tiled("('a', 1)").saveAsTable("ndarray.default.a");
    tiled("('b', 1)").mode("append").saveAsTable("ndarray.a");
    spark
        .table("ndarray.default.a")
        .writeTo("ndarray.default.b")
        .tableProperty("dimensions", "v")
        .option("tile_extents", "9")
        .createOrReplace();
    assertThat(PlainSpark.rows(spark.table("ndarray.default.b"))).containsExactly("b | 1");
  }

  @Test
  void appendsRacingToANewPathAllLand() {
    IntStream.range(0, 4)
        .mapToObj(
            i ->
                CompletableFuture.runAsync(
                    () -> tiled("('a', " + i + ")").mode("append").save(path),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(saved()).hasSize(4);
  }
}
