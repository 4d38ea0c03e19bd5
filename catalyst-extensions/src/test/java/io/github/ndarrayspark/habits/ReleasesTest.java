package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ndarrayspark.NdArrayExtensions;
import io.github.ndarrayspark.connector.NdArrayCatalog;
import io.github.ndarrayspark.connector.NdArrayDataSource;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.Slice;
import io.github.ndarrayspark.format.StoredArray;
import io.github.ndarrayspark.testing.TestSpark;
import io.github.ndarrayspark.udfs.NdFunctions;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Every earlier release's arrays open whole, and its public names are still there. */
class ReleasesTest {
  private static final Path RELEASES =
      TestSpark.projectRoot().resolve("../shared/releases").normalize();
  private static final List<Class<?>> PUBLIC_CLASSES =
      List.of(
          NdArrayExtensions.class,
          NdArrayCatalog.class,
          NdArrayDataSource.class,
          NdFunctions.class,
          StoredArray.class,
          Slice.class,
          ArrayException.class,
          ArrayException.Code.class);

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

  /** The Python package's tests check its names. */
  @Test
  void functionsAndJavaMembersRemain() throws IOException {
    SparkSession spark = TestSpark.newSession();
    assumeTrue(spark.version().startsWith("4.3."), "The lists hold the names of Spark 4.3");
    Set<String> present = new HashSet<>(TestSpark.rows(spark, "SHOW FUNCTIONS"));
    for (Class<?> type : PUBLIC_CLASSES) {
      Stream.of(type.getConstructors()).forEach(each -> present.add(spell(each)));
      Stream.of(type.getMethods()).forEach(each -> present.add(spell(each)));
      Stream.of(type.getFields())
          .forEach(
              each ->
                  present.add(
                      "%s %s %s;"
                          .formatted(
                              Modifier.toString(each.getModifiers()),
                              each.getType().getName(),
                              each.getName())));
    }
    for (Path release : releases()) {
      List<String> names = new ArrayList<>();
      expected(release).get("surface").forEach(name -> names.add(name.asText()));
      assertThat(names).isNotEmpty();
      assertThat(
              names.stream()
                  .filter(name -> !name.startsWith("ndarray_spark.") && !present.contains(name)))
          .isEmpty();
    }
  }

  /** As javap prints it. */
  private static String spell(Executable member) {
    String parameters =
        Stream.of(member.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", "));
    return "public %s%s%s(%s);"
        .formatted(
            Modifier.isStatic(member.getModifiers()) ? "static " : "",
            member instanceof Method method
                ? method.getGenericReturnType().getTypeName() + " "
                : "",
            member.getName(),
            member.isVarArgs() ? parameters.replaceAll("\\[]$", "...") : parameters);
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
