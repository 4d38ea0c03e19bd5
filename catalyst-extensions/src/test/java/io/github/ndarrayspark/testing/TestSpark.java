package io.github.ndarrayspark.testing;

import io.github.ndarrayspark.NdArrayExtensions;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one local Spark that all tests of a JVM share, with the extension installed. */
public final class TestSpark {
  private static SparkSession shared;

  private TestSpark() {}

  /** The shared session. A test that changes settings or makes views takes {@link #newSession}. */
  public static synchronized SparkSession session() {
    if (shared == null) {
      shared =
          SparkSession.builder()
              .master("local[2]")
              .withExtensions(new NdArrayExtensions())
              .config("spark.ui.enabled", "false")
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.sql.shuffle.partitions", "2")
              .config("spark.sql.session.timeZone", "UTC")
              .config("spark.sql.ansi.enabled", "true")
              .config("spark.sql.codegen.fallback", "false")
              .config("spark.sql.artifact.isolation.enabled", "false")
              .config("spark.sql.warehouse.dir", temporaryDirectory().toString())
              .config("spark.ndarray.warehouse", temporaryDirectory().toString())
              .getOrCreate();
    }
    return shared;
  }

  /** A session with its own settings, temporary views and empty array warehouse. */
  public static SparkSession newSession() {
    SparkSession session = session().newSession();
    session.conf().set("spark.ndarray.warehouse", temporaryDirectory().toString());
    return session;
  }

  /** A new session in the given dialect. */
  public static SparkSession newSession(String dialect) {
    SparkSession session = newSession();
    session.conf().set("spark.ndarray.dialect", dialect);
    return session;
  }

  /** A session of stock Spark, without the extension, on the same context. */
  public static synchronized SparkSession stockSession() {
    SparkSession extended = session();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    try {
      return SparkSession.builder().getOrCreate();
    } finally {
      SparkSession.setDefaultSession(extended);
      SparkSession.setActiveSession(extended);
    }
  }

  /** A new directory that is deleted when the JVM exits. */
  public static Path temporaryDirectory() {
    return org.apache.spark.util.Utils.createTempDir(
            System.getProperty("java.io.tmpdir"), "ndarray")
        .toPath();
  }

  /** The root of the source tree. */
  public static Path projectRoot() {
    return Path.of(System.getProperty("project.root"));
  }

  /** Runs a query and spells each row as {@code 1 | [2.0, NULL] | text}. */
  public static List<String> rows(SparkSession spark, String sql) {
    return rows(spark.sql(sql));
  }

  /** Collects the rows and spells each as {@code 1 | [2.0, NULL] | text}. */
  public static List<String> rows(Dataset<Row> result) {
    return result.collectAsList().stream().map(row -> fields(row, " | ")).toList();
  }

  private static String fields(Row row, String separator) {
    return IntStream.range(0, row.size())
        .mapToObj(i -> spell(row.get(i)))
        .collect(Collectors.joining(separator));
  }

  private static String spell(Object value) {
    if (value instanceof scala.collection.Seq<?> items) {
      StringJoiner text = new StringJoiner(", ", "[", "]");
      items.foreach(item -> text.add(spell(item)));
      return text.toString();
    }
    if (value instanceof Row struct) {
      return "{" + fields(struct, ", ") + "}";
    }
    if (value instanceof java.sql.Timestamp time) {
      return time.toInstant().toString().replace('T', ' ').replace("Z", "");
    }
    return value == null ? "NULL" : value.toString();
  }
}
