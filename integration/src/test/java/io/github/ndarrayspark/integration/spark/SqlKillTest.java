package io.github.ndarrayspark.integration.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.StandIns;
import io.github.ndarrayspark.integration.store.Freezer;
import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A Spark runs each statement once for every step that it takes on the store, each time on a new
 * copy of one array, and freezes at that step. It is then killed, which for each copy is a death at
 * a different step.
 */
@Tag("slow")
class SqlKillTest {
  /** Of the stores, this one takes the most steps. */
  private static final String STORE = "abfs://";

  private static final List<String> SET_UP =
      List.of(
          "CREATE ARRAY a DIMS (x INT64 DOMAIN [0, 100)) ATTRS (v INT64) TILE_EXTENTS (8)",
          "INSERT INTO a SELECT id, id FROM range(20)",
          "INSERT INTO a SELECT id, id FROM range(20, 40)");
  private static final String BEFORE = "SELECT id, id FROM range(40)";

  /** A statement on the array {@code a}, and a query without it that gives the cells afterwards. */
  private record Case(String statement, String after) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              "INSERT INTO a SELECT id, -1 FROM range(30, 50)",
              "SELECT id, if(id < 30, id, -1) FROM range(50)"),
          new Case("INSERT OVERWRITE a SELECT x + 1, v FROM a", "SELECT id + 1, id FROM range(40)"),
          new Case("DELETE FROM a WHERE v % 2 = 1", "SELECT id, id FROM range(0, 40, 2)"),
          new Case(
              "MERGE INTO a USING (SELECT * FROM range(38, 42)) s ON x = s.id WHEN MATCHED AND x = 38 THEN DELETE WHEN MATCHED THEN UPDATE SET v = -v WHEN NOT MATCHED THEN INSERT (x, v) VALUES (s.id, s.id)",
              "SELECT id, if(id = 39, -id, id) FROM range(42) WHERE id <> 38"),
          new Case("SELECT NDARRAY_COMPACT('a')", BEFORE));

  @Test
  void aStatementLandsWholeOrNotAtAllAndOthersCarryOn(@TempDir Path folder) throws IOException {
    SparkSession spark = null;
    try {
      List<String> lines;
      try (Jvm victim = Jvm.start(Victim.class, folder.toString())) {
        spark = RetryingSpark.start(StandIns.SETTINGS);
        lines = victim.linesUntil("kill me");
      }
      for (int number = 0; number < CASES.size(); number++) {
        List<String> before = cells(spark, BEFORE);
        List<String> after = cells(spark, CASES.get(number).after());
        for (int step = 0; ; step++) {
          String copy = copyName(number, step);
          boolean returned = lines.contains("returned " + copy);
          assertThat(returned ? step > 2 : lines.contains("frozen " + copy))
              .as("%s", lines)
              .isTrue();
          check(session(spark, folder, copy), returned ? List.of(after) : List.of(before, after));
          if (returned) {
            break;
          }
        }
      }
    } finally {
      if (spark != null) {
        spark.stop();
      }
    }
  }

  private static void check(SparkSession spark, List<List<String>> allowed) {
    spark.sql("INSERT INTO a VALUES (99, 99)");
    spark.sql("SELECT NDARRAY_VACUUM('a', false, 0)").collect();

    List<String> found = new ArrayList<>(cells(spark, "SELECT * FROM a"));
    assertThat(found.remove("99 | 99")).isTrue();
    assertThat(found).as(spark.conf().get("spark.ndarray.warehouse")).isIn(allowed);
  }

  private static List<String> cells(SparkSession spark, String query) {
    return TestSpark.rows(spark, query).stream().sorted().toList();
  }

  private static String copyName(int number, int step) {
    return "case" + number + "step" + step;
  }

  private static SparkSession session(SparkSession spark, Path folder, String warehouse) {
    SparkSession session = spark.newSession();
    session.conf().set("spark.ndarray.warehouse", STORE + folder.resolve(warehouse));
    return session;
  }

  static final class Victim {
    private static final Map<String, Runnable> BEFORE_STEP = new ConcurrentHashMap<>();

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      // Frozen tasks keep their places.
      SparkSession spark = RetryingSpark.start(StandIns.SETTINGS, 256);
      SET_UP.forEach(session(spark, folder, "original")::sql);
      StandIns.watcher =
          (step, file) ->
              BEFORE_STEP
                  .get(folder.relativize(Path.of(file.toUri().getPath())).getName(0).toString())
                  .run();
      for (int number = 0; number < CASES.size(); number++) {
        boolean frozen = true;
        for (int step = 0; frozen; step++) {
          String copy = copyName(number, step);
          FileUtils.copyDirectory(new File(arguments[0], "original"), new File(arguments[0], copy));
          frozen = freezes(session(spark, folder, copy), CASES.get(number).statement(), copy, step);
          System.out.println((frozen ? "frozen " : "returned ") + copy);
        }
      }
      System.out.println("kill me");
      System.in.readAllBytes();
    }

    /** False if the statement returns before that step. */
    private static boolean freezes(SparkSession spark, String statement, String copy, int step) {
      Freezer freezer = new Freezer();
      AtomicInteger left = new AtomicInteger(step);
      BEFORE_STEP.put(
          copy,
          () -> {
            if (left.getAndDecrement() <= 0) {
              freezer.freeze();
            }
          });
      return freezer.catches(() -> spark.sql(statement).collect());
    }

    private Victim() {}
  }
}
