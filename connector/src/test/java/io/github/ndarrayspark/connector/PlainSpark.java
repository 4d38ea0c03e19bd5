package io.github.ndarrayspark.connector;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A local Spark with the data sources and the catalog, but without the extension. */
public final class PlainSpark {
  private static SparkSession shared;

  private PlainSpark() {}

  public static synchronized SparkSession session() {
    if (shared == null) {
      shared =
          SparkSession.builder()
              .master("local[2]")
              .config("spark.ui.enabled", "false")
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.sql.shuffle.partitions", "2")
              .config("spark.sql.session.timeZone", "UTC")
              .config("spark.sql.ansi.enabled", "true")
              .config("spark.sql.codegen.fallback", "false")
              .config("spark.sql.artifact.isolation.enabled", "false")
              .config("spark.sql.warehouse.dir", newPath())
              .config("spark.sql.catalog.ndarray", NdArrayCatalog.class.getName())
              .getOrCreate();
    }
    return shared;
  }

  /** A session with its own settings and an empty array warehouse. */
  public static SparkSession newSession() {
    SparkSession session = session().newSession();
    session.conf().set("spark.ndarray.warehouse", newPath());
    SparkSession.setActiveSession(session);
    return session;
  }

  /** A path at which there is nothing yet, and nothing once the JVM has exited. */
  public static String newPath() {
    Path folder =
        org.apache.spark.util.Utils.createTempDir(System.getProperty("java.io.tmpdir"), "ndarray")
            .toPath();
    return folder.resolve("an array").toString();
  }

  /** Collects the rows and spells each as {@code 1 | [2.0, NULL] | text}. */
  public static List<String> rows(Dataset<Row> result) {
    Column[] texts =
        Stream.of(result.columns())
            .map(name -> result.col("`" + name.replace("`", "``") + "`").cast("string"))
            .toArray(Column[]::new);
    return result.select(texts).collectAsList().stream()
        .map(row -> row.mkString(" | ").replaceAll("\\bnull\\b", "NULL"))
        .toList();
  }
}
