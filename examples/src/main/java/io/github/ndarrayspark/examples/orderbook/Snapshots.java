package io.github.ndarrayspark.examples.orderbook;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.input.PortableDataStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Reads Level-2 snapshots from a wide CSV, in which BidPrice0 to BidPrice9 are ten columns. */
final class Snapshots {
  private static final Pattern LEVEL = Pattern.compile("((?:Bid|Offer)\\D+)\\d+");
  private static final Pattern MONEY = Pattern.compile("Px|Price|Money|Value|IOPV");
  private static final List<String> REQUIRED =
      List.of(
          "SecurityID",
          "DateTime",
          "OpenPx",
          "HighPx",
          "LowPx",
          "LastPx",
          "TotalVolumeTrade",
          "TotalValueTrade",
          "BidPrice0",
          "BidOrderQty0",
          "OfferPrice0",
          "OfferOrderQty0");

  private Snapshots() {}

  /**
   * Returns the snapshots with each group of levels as one array. The added column Line orders the
   * snapshots of a symbol that share a time.
   */
  static Dataset<Row> read(SparkSession spark, String path) {
    JavaRDD<String> lines = lines(spark, path);
    String header = lines.take(1).stream().findFirst().orElse("");
    List<String> names = List.of(header.split(",", -1));
    if (!names.containsAll(REQUIRED)) {
      throw new IllegalArgumentException(
          "The first line of %s must name the columns %s.".formatted(path, REQUIRED));
    }
    StructType schema = new StructType();
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (String name : names) {
      schema = schema.add(name, type(name));
      groups.computeIfAbsent(stem(name), stem -> new ArrayList<>()).add(name);
    }
    List<String> columns = new ArrayList<>(List.of("Line"));
    groups.forEach(
        (stem, levels) ->
            columns.add(
                levels.contains(stem)
                    ? stem
                    : "fixedLengthArrayVector(" + String.join(", ", levels) + ") AS " + stem));
    Map<String, String> format =
        Map.of("timestampFormat", "yyyy.MM.dd'T'HH:mm:ss.SSS", "mode", "FAILFAST");
    return spark
        .createDataset(
            lines
                .zipWithIndex()
                .filter(line -> !line._1().equals(header) && !line._1().isBlank())
                .rdd(),
            Encoders.tuple(Encoders.STRING(), Encoders.LONG()))
        .select(
            functions
                .from_csv(functions.col("_1"), functions.lit(schema.toDDL()), format)
                .as("fields"),
            functions.col("_2").as("Line"))
        .select("Line", "fields.*")
        .selectExpr(columns.toArray(String[]::new));
  }

  private static String stem(String column) {
    Matcher level = LEVEL.matcher(column);
    return level.matches() ? level.group(1) : column;
  }

  private static DataType type(String column) {
    return switch (column) {
      case "SecurityID", "InstrumentStatus" -> DataTypes.StringType;
      case "DateTime" -> DataTypes.TimestampType;
      default -> {
        if (MONEY.matcher(column).find()) {
          yield DataTypes.DoubleType;
        }
        yield LEVEL.matcher(column).matches() ? DataTypes.IntegerType : DataTypes.LongType;
      }
    };
  }

  private static JavaRDD<String> lines(SparkSession spark, String path) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return path.toLowerCase(Locale.ROOT).endsWith(".zip")
        ? context.binaryFiles(path).values().flatMap(Snapshots::unzip)
        : context.textFile(path);
  }

  /** Spark cannot split a zip, so one task streams the lines of its first CSV. */
  private static Iterator<String> unzip(PortableDataStream file) throws IOException {
    ZipInputStream zip = new ZipInputStream(file.open());
    TaskContext.get()
        .addTaskCompletionListener(
            task -> {
              try {
                zip.close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      if (entry.getName().toLowerCase(Locale.ROOT).endsWith(".csv")) {
        return new BufferedReader(new InputStreamReader(zip, StandardCharsets.UTF_8))
            .lines()
            .iterator();
      }
    }
    throw new IOException(file.getPath() + " holds no .csv file.");
  }
}
