package io.github.ndarrayspark.examples.points;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Loads a CSV of points into the array {@code points}, and sums up a box of them.
 *
 * <pre>
 * spark-submit --jars ndarray-spark.jar --class io.github.ndarrayspark.examples.points.LoadPoints \
 *   ndarray-examples.jar earthquakes.csv 129 146 30 46
 * </pre>
 *
 * The file has a header, with one column that starts with "lon" and one that starts with "lat".
 */
public final class LoadPoints {
  private LoadPoints() {}

  /**
   * What a box holds, and what it took to find out.
   *
   * @param greatest the greatest value of each numeric attribute
   */
  record Summary(long points, Map<String, Object> greatest, long tilesRead, long tilesSkipped) {}

  public static void main(String[] args) {
    if (args.length != 5) {
      System.err.println("Usage: LoadPoints CSV WEST EAST SOUTH NORTH");
      System.exit(2);
    }
    double[] box = Arrays.stream(args).skip(1).mapToDouble(Double::parseDouble).toArray();
    SparkSession spark =
        SparkSession.builder()
            .appName("LoadPoints")
            .config("spark.sql.extensions", "io.github.ndarrayspark.NdArrayExtensions")
            .getOrCreate();
    try {
      load(spark, args[0]);
      Summary summary = summarize(spark, box[0], box[1], box[2], box[3]);
      System.out.println(
          summary.points() + " points in the box; greatest values " + summary.greatest());
      System.out.println(
          summary.tilesRead() + " tiles read, " + summary.tilesSkipped() + " skipped");
    } finally {
      spark.stop();
    }
  }

  static void load(SparkSession spark, String csv) {
    Dataset<Row> rows = spark.read().option("header", true).option("inferSchema", true).csv(csv);
    rows.withColumnRenamed(column(rows, "lon"), "lon")
        .withColumnRenamed(column(rows, "lat"), "lat")
        .createOrReplaceTempView("csv_rows");
    // Wide enough for longitudes that run to 360, and for the poles. Points may share a place.
    spark.sql(
        """
        CREATE OR REPLACE ARRAY points
          DIMS (lon FLOAT64 DOMAIN [-180, 370), lat FLOAT64 DOMAIN [-90, 100))
          TILE_EXTENTS (10, 10)
          WITH (duplicates = 'allow', cell_capacity = 1024)
        AS SELECT * FROM csv_rows""");
  }

  static Summary summarize(
      SparkSession spark, double west, double east, double south, double north) {
    Dataset<Row> box =
        spark.sql(
            "SELECT * FROM NDARRAY_SLICE('points', {lon: [:west, :east), lat: [:south, :north)})",
            Map.of("west", west, "east", east, "south", south, "north", north));
    // Running the slice's own plan fills in the metrics that the Spark UI shows for its scan.
    long points = box.queryExecution().toRdd().count();
    SparkPlan scan = box.queryExecution().executedPlan().collectLeaves().head();
    Map<String, Object> greatest = new LinkedHashMap<>();
    for (StructField attribute : box.drop("lon", "lat").schema().fields()) {
      if (attribute.dataType() instanceof NumericType) {
        String quoted = "`" + attribute.name().replace("`", "``") + "`";
        greatest.put(attribute.name(), box.selectExpr("max(" + quoted + ")").first().get(0));
      }
    }
    return new Summary(
        points,
        greatest,
        scan.metrics().apply("tilesRead").value(),
        scan.metrics().apply("tilesSkipped").value());
  }

  private static String column(Dataset<Row> rows, String prefix) {
    return Arrays.stream(rows.columns())
        .filter(name -> name.toLowerCase(Locale.ROOT).startsWith(prefix))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No column of %s starts with '%s'. Rename the one that holds that coordinate."
                        .formatted(List.of(rows.columns()), prefix)));
  }
}
