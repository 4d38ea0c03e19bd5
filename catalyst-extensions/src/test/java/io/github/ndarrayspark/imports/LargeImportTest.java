package io.github.ndarrayspark.imports;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.interchange.internal.ClassicCube;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Needs minutes and twenty heaps of disk, so it runs only when asked: see docs/import.md. */
@EnabledIfSystemProperty(named = "large", matches = "true")
class LargeImportTest {
  private static final int ROWS = 721;
  private static final int COLUMNS = 1440;

  @Test
  void fileTenTimesTheHeapImports(@TempDir Path folder) throws IOException {
    long heap = Runtime.getRuntime().maxMemory();
    int steps = (int) (10 * heap / (8L * ROWS * COLUMNS)) + 1;
    long cells = (long) steps * ROWS * COLUMNS;
    Path file = folder.resolve("large.nc");
    ClassicCube.write(file, LargeImportTest::value, steps, ROWS, COLUMNS);
    SparkSession spark = TestSpark.newSession();

    spark.sql("CREATE ARRAY large FROM '%s'".formatted(file));

    System.out.printf("Imported %,d bytes with a heap of %,d%n", Files.size(file), heap);
    assertThat(Files.size(file)).isGreaterThan(10 * heap);
    String wrong = "v != ((a * %dL + b) * %d + c) * 7919 %% 10007 / 4D".formatted(ROWS, COLUMNS);
    assertThat(TestSpark.rows(spark, "SELECT count(v), count_if(%s) FROM large".formatted(wrong)))
        .containsExactly(cells + " | 0");
  }

  private static double value(long cell) {
    return (double) (cell * 7919 % 10_007) / 4;
  }
}
