package io.github.ndarrayspark.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class SqlExamplesTest {
  @Test
  void quickstart() throws IOException {
    assertThat(run("quickstart.sql"))
        .contains(
            List.of(
                "7 | 10 | 40 | 26.0",
                "7 | 10 | 41 | 25.9",
                "7 | 11 | 40 | 25.7",
                "7 | 11 | 41 | 25.6"),
            List.of("0 | 29.0", "1 | 29.1", "2 | 29.2"),
            List.of("31.5 | 26.0"),
            List.of(
                "0 | [10.5, 10.25] | [1050.0, 2050.0, 1000.0] | 10.25",
                "1 | [10.75, 10.5] | [2150.0, 1050.0, 1000.0] | 10.5"));
  }

  @Test
  void forecastCorrection() throws IOException {
    assertThat(run("forecast-correction.sql"))
        .endsWith(
            List.of("5.3 | 60.4 | 6.0"),
            List.of("5.3 | 60.4 | 6.0 | 35.0", "10.7 | 59.9 | 1.0 | 1.0"),
            List.of("0 | CREATE | 0", "1 | WRITE | 4", "2 | WRITE | 1"));
  }

  @Test
  void dailyArchive() throws IOException {
    List<List<String>> results = run("daily-archive.sql");

    assertThat(results.get(results.size() - 2))
        .containsExactly(
            "2024-06-01 00:00:00 | 18.5 | 18.5",
            "2024-06-02 00:00:00 | 19.0 | 19.0",
            "2024-06-03 00:00:00 | 99.0 | 19.5",
            "2024-06-04 00:00:00 | NULL | 20.0");
    assertThat(results.get(results.size() - 1)).endsWith("8 | DELETE", "9 | RESTORE");
  }

  /** The rows of each statement. */
  private static List<List<String>> run(String file) throws IOException {
    SparkSession spark = TestSpark.newSession();
    return SqlScript.of(
            Files.readString(TestSpark.projectRoot().resolve("examples/sql").resolve(file))
                .replace("'examples/", "'" + TestSpark.projectRoot() + "/examples/"))
        .statements()
        .stream()
        .map(statement -> TestSpark.rows(spark, statement.text()))
        .toList();
  }
}
