package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.internal.parquet.ListParquetFormat;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads Parquet lists in bulk and through Spark's own reader, which must agree. */
class ParquetListsTest {
  private static final String MARK = "bulk lists";

  /** Lists without NULLs, with all kinds of them, and long or of one element. */
  private static final String LISTS =
      """
      SELECT id, concat('s', id % 3) AS part,
        array(id / 4, double('NaN'), -0.0D, id % 5) AS dense,
        if(hash(id) % 9 = 0, NULL, transform(array_repeat(0, pmod(hash(id, 1), 6)),
          (x, i) -> nullif(hash(id, i) % 5, 0))) AS sparse,
        transform(array_repeat(0, if(id % 500 = 0, 3000, 1)), (x, i) -> xxhash64(id, i)) AS long,
        if(id < 1200, NULL, array(float(nullif(id DIV 2000, 0)))) AS late
      FROM range(0, 3000, 1, 1)""";

  @TempDir Path folder;

  private final SparkSession spark = TestSpark.newSession();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compression=zstd",
        "parquet.enable.dictionary=false parquet.page.size=1000 parquet.block.size=20000",
        "parquet.dictionary.page.size=3000 parquet.page.row.count.limit=100",
        "parquet.writer.version=v2 parquet.page.row.count.limit=700"
      })
  void agreesWithSparkHoweverTheFileIsWritten(String options) {
    var writer = spark.sql(LISTS).write();
    for (String option : options.split(" ", -1)) {
      writer.option(option.split("=", 2)[0], option.split("=", 2)[1]);
    }
    writer.parquet(path());
    spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", 250);
    spark.conf().set("spark.sql.files.maxPartitionBytes", 60_000);
    spark.read().parquet(path()).createOrReplaceTempView("lists");

    assertAgree("SELECT *, rowSum(dense), rowSum(sparse * 2) FROM lists");
    assertAgree("SELECT sparse, late, rowSum(late) FROM lists WHERE late IS NOT NULL");
  }

  @Test
  void keepsPartitionsMetadataAndFilters() {
    spark.sql(LISTS).write().partitionBy("part").parquet(path());
    spark.read().parquet(path()).select("*", "_metadata").createOrReplaceTempView("lists");

    assertAgree("SELECT rowSum(sparse), part, _metadata.row_index, _metadata.file_name FROM lists");
    assertAgree("SELECT rowSum(sparse), id FROM lists WHERE id > 2990 AND part = 's1'");
  }

  @Test
  void leavesOtherLayoutsAndMissingColumnsToSpark() {
    spark.sql("SELECT array(1, 2) a, array(3L) b").write().parquet(path());
    spark.sql("SELECT array(4) a").write().mode("append").parquet(path());
    spark.sql("SELECT array(5) A, array(6L) b").write().mode("append").parquet(path());
    spark.conf().set("spark.sql.parquet.writeLegacyFormat", true);
    spark.sql("SELECT array(7, NULL) a, array(8L) b").write().mode("append").parquet(path());
    spark
        .read()
        .schema("a ARRAY<INT>, b ARRAY<BIGINT>")
        .parquet(path())
        .createOrReplaceTempView("lists");

    assertThat(rows(spark, "SELECT rowSum(a, b) FROM lists"))
        .containsExactlyInAnyOrder("6", "4", "11", "15");
  }

  @Test
  void queryWithoutOurFunctionsKeepsSparksReader() {
    spark.sql("SELECT array(1, 2) a").write().parquet(path());

    assertThat(plan(spark.read().parquet(path()).selectExpr("a[0]", "size(a)")))
        .doesNotContain(MARK);
  }

  private void assertAgree(String query) {
    spark.conf().set(ListParquetFormat.ENABLED, false);
    assertThat(plan(spark.sql(query))).doesNotContain(MARK);
    List<String> expected = rows(spark, query).stream().sorted().toList();
    spark.conf().set(ListParquetFormat.ENABLED, true);
    assertThat(plan(spark.sql(query))).contains(MARK);

    assertThat(rows(spark, query).stream().sorted().toList()).isNotEmpty().isEqualTo(expected);
  }

  private static String plan(Dataset<Row> query) {
    return query.queryExecution().executedPlan().toString();
  }

  private String path() {
    return folder.resolve("lists").toString();
  }
}
