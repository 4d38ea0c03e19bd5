package io.github.ndarrayspark.integration.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Function1;
import scala.runtime.BoxedUnit;

/** Three extensions in one session, each with its own grammar. Needs the profile spark-4.1. */
@Tag("smoke")
class DeltaAndIcebergTest {
  private static final String OURS = "io.github.ndarrayspark.NdArrayExtensions";
  private static final String DELTA = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String ICEBERG =
      "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions";

  @ParameterizedTest
  @ValueSource(strings = {OURS + "," + DELTA + "," + ICEBERG, ICEBERG + "," + DELTA + "," + OURS})
  void eachKeepsItsStatementsAndAllMeetInOneQuery(String order)
      throws ReflectiveOperationException {
    SparkSession spark = session(order.split(",", -1));
    try {
      for (String statement :
          List.of(
              "CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 9)) ATTRS (v DOUBLE[]) TILE_EXTENTS (3) AS VALUES (1, ARRAY[1, 2]), (5, ARRAY[3, 4])",
              "CREATE TABLE d (x BIGINT, v DOUBLE[]) USING delta",
              "INSERT INTO d SELECT * FROM NDARRAY_SLICE('a', {x: [0, 3)})",
              "MERGE INTO d USING a ON d.x = a.x WHEN MATCHED THEN UPDATE SET v = a.v[0:1] * 10",
              "CREATE TABLE ice.db.i USING iceberg AS SELECT x AS id, v FROM a",
              "ALTER TABLE ice.db.i WRITE ORDERED BY id",
              "CREATE TABLE s (x INT) USING ndarray",
              "INSERT INTO s VALUES (1), (2)",
              "DELETE FROM s WHERE x % 2 = 0",
              "INSERT INTO ARRAY a SELECT x + 1, v FROM d",
              "SELECT NDARRAY_COMPACT('a')")) {
        spark.sql(statement).collect();
      }

      assertThat(spark.sql("DESCRIBE HISTORY d").count()).isEqualTo(3);
      assertThat(
              TestSpark.rows(
                  spark,
                  """
                  SELECT a.v[0], d.v FROM a AS OF VALID TIME 0 JOIN d USING (x) JOIN s USING (x)
                  WHERE x IN (SEARCH ice.db.i USING VECTOR(v, [0, 0], 1))"""))
          .containsExactly("1.0 | [10.0]");
      assertThat(
              TestSpark.rows(
                  spark.sql(
                      "SELECT v[:i], :name FROM NDARRAY_SLICE('a', {x: [$low, 9)})",
                      Map.of("i", 1, "name", "it's", "low", 5))))
          .containsExactly("4.0 | it's");
      assertThat(TestSpark.rows(spark.sql("SELECT x + ? FROM d", new Object[] {2})))
          .containsExactly("3");
      assertThat(spark.sql("DESCRIBE HISTORY d", Map.of("unused", 1)).count()).isEqualTo(3);
      List.of("a", "d", "s").forEach(table -> spark.sql("DROP TABLE " + table));
      assertThat(TestSpark.rows(spark, "SHOW ARRAYS")).isEmpty();
    } finally {
      spark.stop();
    }
  }

  @SuppressWarnings("unchecked") // Every extension is such a function.
  private static SparkSession session(String[] extensions) throws ReflectiveOperationException {
    SparkSession.Builder builder = SparkSession.builder();
    for (String name : extensions) {
      try {
        builder.withExtensions(
            (Function1<SparkSessionExtensions, BoxedUnit>)
                Class.forName(name).asSubclass(Function1.class).getConstructor().newInstance());
      } catch (ClassNotFoundException e) {
        return abort("Delta and Iceberg are on the class path only with -Pspark-4.1");
      }
    }
    return builder
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.sql.warehouse.dir", TestSpark.temporaryDirectory().toString())
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog")
        .config("spark.sql.catalog.ice.type", "hadoop")
        .config("spark.sql.catalog.ice.warehouse", TestSpark.temporaryDirectory().toString())
        .getOrCreate();
  }
}
