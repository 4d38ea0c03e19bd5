package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.integration.store.Place;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Eight writers in two Sparks each add 1 to one cell, {@code -Dmerges} times, on disk and on S3.
 */
@Tag("slow")
class MergeRaceTest {
  private static final int WRITERS_IN_A_JVM = 4;
  private static final String ADD =
      "MERGE INTO a t USING (SELECT 3 x, 1 v) s ON t.x = s.x WHEN MATCHED THEN UPDATE SET v = t.v + s.v WHEN NOT MATCHED THEN INSERT *";

  @Test
  void noUpdateIsLost(@TempDir Path folder) throws Exception {
    int merges = Integer.getInteger("merges", 2);
    Place s3 = Place.on(Place.Kind.S3A, folder);
    List<String> warehouses = List.of(s3.folder(), folder.toString());
    try (Jvm other = s3.start(Other.class, folder.toString(), "" + merges)) {
      SparkSession spark = RetryingSpark.start(s3.settings());
      try {
        warehouses.forEach(
            warehouse ->
                session(spark, warehouse)
                    .sql(
                        "CREATE ARRAY a DIMS (x INT32 DOMAIN [0, 8)) ATTRS (v INT64) TILE_EXTENTS (8)"));
        other.linesUntil("ready");
        other.signal();
        add(spark, warehouses, merges);
        other.finish();
        for (String warehouse : warehouses) {
          assertThat(TestSpark.rows(session(spark, warehouse), "SELECT v FROM a"))
              .as(warehouse)
              .containsExactly("" + 2 * WRITERS_IN_A_JVM * merges);
        }
      } finally {
        spark.stop();
      }
    }
  }

  private static void add(SparkSession spark, List<String> warehouses, int merges) {
    for (String warehouse : warehouses) {
      SparkSession session = session(spark, warehouse);
      Runnable writer =
          () ->
              IntStream.range(0, merges).forEach(turn -> SqlRaceTest.runUntilItLands(session, ADD));
      Stream.generate(() -> CompletableFuture.runAsync(writer, work -> new Thread(work).start()))
          .limit(WRITERS_IN_A_JVM)
          .toList()
          .forEach(CompletableFuture::join);
    }
  }

  private static SparkSession session(SparkSession spark, String warehouse) {
    SparkSession session = spark.newSession();
    session.conf().set("spark.ndarray.warehouse", warehouse);
    return session;
  }

  static final class Other {
    public static void main(String[] arguments) throws Exception {
      SparkSession spark = RetryingSpark.start(Place.from(arguments).settings());
      try {
        System.out.println("ready");
        System.in.readAllBytes();
        add(spark, List.of(arguments[0], arguments[2]), Integer.parseInt(arguments[3]));
      } finally {
        spark.stop();
      }
    }

    private Other() {}
  }
}
