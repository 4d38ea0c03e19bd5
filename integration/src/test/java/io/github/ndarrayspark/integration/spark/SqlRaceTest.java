package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.integration.store.Place;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Four writers in two Sparks run SQL on one array, each reading it after every statement. */
@Tag("slow")
class SqlRaceTest {
  private static final int WRITERS = 4;
  private static final int TURNS = 2 * WRITERS;
  private static final List<Place.Kind> STORES =
      List.of(Place.Kind.LOCAL, Place.Kind.S3A, Place.Kind.GCS);

  /**
   * What the writers do to the array {@code a}.
   *
   * @param turn statements in which {@code $n} is a number that no other turn has
   * @param torn a query that finds rows only if it sees part of a statement's work
   * @param result a query without the array that gives its cells after {@code $n} turns
   */
  private record Race(List<String> setUp, List<String> turn, String torn, String result) {}

  private static final List<Race> RACES =
      List.of(
          new Race(
              List.of(
                  "CREATE ARRAY a DIMS (turn INT64 DOMAIN [0, 9999), x INT64 DOMAIN [0, 8))"
                      + " ATTRS (v INT64) TILE_EXTENTS (4, 2) WITH (duplicates = 'allow')"),
              List.of(
                  "INSERT INTO a SELECT $n, id, id FROM range(0, 8, 1, 2)",
                  "DELETE FROM a WHERE turn = $n AND v % 2 = 1",
                  "SELECT NDARRAY_COMPACT('a')"),
              "SELECT turn FROM a GROUP BY turn HAVING (count(*), sum(v)) NOT IN ((8L, 28L), (4L, 12L))",
              "SELECT id div 8, id % 8, id % 8 FROM range(0, 8 * $n, 2)"));

  @Test
  void everyStatementLandsOnceAndNoReadSeesAPart(@TempDir Path folder) throws Exception {
    List<Place> places =
        STORES.stream().map(kind -> Place.on(kind, folder.resolve(kind.name()))).toList();
    Place s3 = places.get(STORES.indexOf(Place.Kind.S3A));
    String[] arguments =
        Stream.concat(Stream.of(folder.toString()), places.stream().map(Place::folder))
            .toArray(String[]::new);

    try (Jvm other = s3.start(Other.class, arguments)) {
      SparkSession spark = RetryingSpark.start(s3.settings());
      try {
        List<SparkSession> arrays = run(spark, 0, List.of(arguments));
        other.finish();

        for (int i = 0; i < arrays.size(); i++) {
          assertThat(TestSpark.rows(arrays.get(i), "SELECT * FROM a"))
              .as(arrays.get(i).conf().get("spark.ndarray.warehouse"))
              .containsExactlyInAnyOrderElementsOf(
                  TestSpark.rows(spark, with(RACES.get(i % RACES.size()).result(), TURNS)));
        }
      } finally {
        spark.stop();
      }
    }
  }

  /** Runs one JVM's half of each race on each store, and returns a session for each array. */
  private static List<SparkSession> run(SparkSession spark, int jvm, List<String> folders)
      throws Exception {
    List<SparkSession> arrays = new ArrayList<>();
    for (String store : folders.subList(1, folders.size())) {
      for (Race race : RACES) {
        SparkSession session = spark.newSession();
        session.conf().set("spark.ndarray.warehouse", store + "/race" + arrays.size());
        if (jvm == 0) {
          race.setUp().forEach(session::sql);
        }
        meet(Path.of(folders.get(0)), jvm, arrays.size());
        CompletableFuture<Void> second =
            CompletableFuture.runAsync(() -> write(session, race, jvm + 2));
        write(session, race, jvm);
        second.join();
        arrays.add(session);
      }
    }
    return arrays;
  }

  private static void write(SparkSession spark, Race race, int writer) {
    for (int turn = writer; turn < TURNS; turn += WRITERS) {
      for (String statement : race.turn()) {
        runUntilItLands(spark, with(statement, turn));
        assertThat(TestSpark.rows(spark, race.torn())).as("after %s", statement).isEmpty();
      }
    }
  }

  /** A conflict promises that nothing was changed, so a user runs the statement again. */
  static void runUntilItLands(SparkSession spark, String statement) {
    for (int attempt = 1; ; attempt++) {
      try {
        spark.sql(statement).collect();
        return;
      } catch (ArrayException e) {
        if (e.code() != ArrayException.Code.COMMIT_CONFLICT || attempt == 20) {
          throw e;
        }
      }
    }
  }

  /** Waits until both JVMs have come to the same race. */
  private static void meet(Path folder, int jvm, int race) throws Exception {
    Files.createFile(folder.resolve(race + "-ready-" + jvm));
    for (int waited = 0; Files.notExists(folder.resolve(race + "-ready-" + (1 - jvm))); waited++) {
      assertThat(waited).as("the other JVM comes").isLessThan(12_000);
      Thread.sleep(10);
    }
  }

  private static String with(String sql, int number) {
    return sql.replace("$n", "" + number);
  }

  static final class Other {
    public static void main(String[] arguments) throws Exception {
      SparkSession spark = RetryingSpark.start(Place.from(arguments).settings());
      try {
        run(spark, 1, List.of(arguments).subList(2, arguments.length));
      } finally {
        spark.stop();
      }
    }

    private Other() {}
  }
}
