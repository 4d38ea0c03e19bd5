package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Every earlier release's arrays open whole. */
class ReleasesTest {
  private static final Path RELEASES =
      TestSpark.projectRoot().resolve("../shared/releases").normalize();

  @Test
  void arraysGiveTheAnswersThatTheirReleaseGave() throws IOException {
    for (Path release : releases()) {
      SparkSession spark = TestSpark.newSession();
      Path warehouse = Path.of(spark.conf().get("spark.ndarray.warehouse"));
      FileUtil.unTar(release.resolve("arrays.tar.gz").toFile(), warehouse.toFile());
      Map<String, List<String>> answers =
          new ObjectMapper()
              .convertValue(expected(release).get("answers"), new TypeReference<>() {});
      assertThat(answers.keySet())
          .containsAll(TestSpark.rows(spark, "SELECT name FROM NDARRAY_LIST()"));
      answers.forEach(
          (from, answer) -> {
            assertThat(spark.sql("SELECT * FROM " + from).schema().catalogString())
                .as(from)
                .isEqualTo(answer.get(0));
            assertThat(
                    TestSpark.rows(
                        spark,
                        "SELECT count(*), sum(CAST(xxhash64(*) AS DECIMAL(38))) FROM " + from))
                .as(from)
                .containsExactly(answer.get(1) + " | " + answer.get(2));
          });
    }
  }

  private static JsonNode expected(Path release) throws IOException {
    return new ObjectMapper().readTree(release.resolve("expected.json").toFile());
  }

  private static List<Path> releases() throws IOException {
    assumeTrue(Files.isDirectory(RELEASES), RELEASES + " is absent");
    try (Stream<Path> folders = Files.list(RELEASES)) {
      return folders.filter(Files::isDirectory).sorted().toList();
    }
  }
}
