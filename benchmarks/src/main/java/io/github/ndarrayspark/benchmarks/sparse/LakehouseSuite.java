package io.github.ndarrayspark.benchmarks.sparse;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import scala.Function1;
import scala.runtime.BoxedUnit;

/** The box over clustered points, beside Delta and Iceberg tables that are in Z-order. */
public final class LakehouseSuite implements Suite {
  private static final List<String> EXTENSIONS =
      List.of(
          "io.delta.sql.DeltaSparkSessionExtension",
          "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions");

  /** Both peers skip whole files, so theirs are made far smaller than by default. */
  private static final long FILE_BYTES = 8 << 20;

  @Override
  public void run(Bench bench) throws Exception {
    with(bench, spark -> run(bench, spark));
  }

  /** Work in a session that has Delta's and Iceberg's extensions beside ours. */
  @FunctionalInterface
  public interface Work {
    void run(SparkSession spark) throws Exception;
  }

  public static void with(Bench bench, Work work) throws Exception {
    SparkSession shared = bench.spark();
    try {
      work.run(session());
    } catch (ClassNotFoundException e) {
      bench.note(
          "Delta and Iceberg need Spark 4.1: run `bin/ndarray-bench lakehouse changes` on their own.");
    } finally {
      SparkSession.setDefaultSession(shared);
      SparkSession.setActiveSession(shared);
    }
  }

  private static void run(Bench bench, SparkSession spark) throws Exception {
    Points points = new Points(bench);
    Dataset<Row> rows = spark.read().parquet(points.zOrderedParquet().toString());
    Path delta = bench.cached("events-delta", path -> writeDelta(rows, path));
    Path iceberg = bench.cached("events-iceberg", path -> writeIceberg(rows, path));
    useIcebergWarehouse(spark, iceberg);
    String array = "ndarray.`" + points.array() + "`";
    bench
        .race("Points: box, Spark 4.1")
        .ours(() -> box(spark, array))
        .peer("Delta with ZORDER", () -> box(spark, "delta.`" + delta + "`"))
        .peer("Iceberg in Z-order", () -> box(spark, "iceberg.db.points"))
        .rounds(bench.scale(10, 1), bench.scale(11, 2))
        .runEach();
  }

  private static List<Row> box(SparkSession spark, String table) {
    return spark.sql(Points.box().replace("@", table)).collectAsList();
  }

  private static void writeDelta(Dataset<Row> rows, Path path) {
    rows.write().format("delta").save(path.toString());
    rows.sparkSession().sql("OPTIMIZE delta.`" + path + "` ZORDER BY (lon, lat)").collect();
  }

  /** Keeps the rows' order, which follows the coordinates; Iceberg's own Z-order follows bits. */
  private static void writeIceberg(Dataset<Row> rows, Path path) throws Exception {
    useIcebergWarehouse(rows.sparkSession(), path);
    rows.writeTo("iceberg.db.points")
        .using("iceberg")
        .tableProperty("write.target-file-size-bytes", Long.toString(FILE_BYTES))
        .tableProperty("read.split.target-size", Long.toString(FILE_BYTES))
        .create();
  }

  public static void useIcebergWarehouse(SparkSession spark, Path path) {
    spark.conf().set("spark.sql.catalog.iceberg", "org.apache.iceberg.spark.SparkCatalog");
    spark.conf().set("spark.sql.catalog.iceberg.type", "hadoop");
    spark.conf().set("spark.sql.catalog.iceberg.warehouse", path.toString());
  }

  /** A second session on the running context, whose own extension it keeps, with theirs. */
  @SuppressWarnings("unchecked") // Every extension is such a function.
  private static SparkSession session() throws ReflectiveOperationException {
    SparkSession.Builder builder = SparkSession.builder();
    for (String name : EXTENSIONS) {
      builder.withExtensions(
          (Function1<SparkSessionExtensions, BoxedUnit>)
              Class.forName(name).asSubclass(Function1.class).getConstructor().newInstance());
    }
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    return builder
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.databricks.delta.optimize.maxFileSize", FILE_BYTES)
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .getOrCreate();
  }
}
